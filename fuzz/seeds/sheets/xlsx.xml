<worksheet><sheetData>
<row r="1"><c r="A1" t="str"><v>Job</v></c><c r="B1" t="str"><v>Machine</v></c><c r="C1" t="inlineStr"><is><t>Time (h)</t></is></c><c r="D1" t="str"><v>Due</v></c></row>
<row r="2"><c r="A2"><v>7</v></c><c r="B2" t="str"><v>Saw</v></c><c r="C2"><f>1+1</f><v>2</v></c><c r="D2" t="d"><v>2026-03-04T10:00:00</v></c></row>
<row r="3"><c r="B3" t="str"><v>Mill</v></c><c r="C3"><v>1.5</v></c></row>
</sheetData><mergeCells><mergeCell ref="A2:A3"/></mergeCells></worksheet>
