<?xml version="1.0"?><Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"><Worksheet ss:Name="A"><Table>
<Row><Cell><Data ss:Type="String">Job</Data></Cell><Cell><Data ss:Type="String">Machine</Data></Cell><Cell><Data ss:Type="String">Time</Data></Cell></Row>
<Row ss:Index="3"><Cell ss:MergeDown="1"><Data ss:Type="Number">7</Data></Cell><Cell><Data ss:Type="String">Saw</Data></Cell><Cell ss:Index="3"><Data ss:Type="DateTime">1899-12-31T01:30:00.000</Data></Cell></Row>
</Table></Worksheet></Workbook>
