use formats::{Format, Place, ReadOptions};
use rust_xlsxwriter::{ExcelDateTime, Format as Style, Formula, Workbook};

use crate::support::*;

const TWO_JOBS: &str = "J1: M2 5, M1 9, M3 1; J2: M1 4, M3 7, M2 2";

#[test]
fn grids_of_machines_and_times() {
    let machines = "Job,O1,O2,O3\nJ1,2,1,3\nJ2,1,3,2";
    let cases: [&[(&str, &str)]; 8] = [
        &[
            ("Machines", machines),
            ("Times", "Job,O1,O2,O3\nJ1,5,9,1\nJ2,4,7,2"),
        ],
        &[
            ("Notes", "Hello"),
            (
                "Processing time",
                "Week 3\n\n,O3,O2,O1,Total\nJ2,2,7,4,13\nJ1,1,9,5,15\nTotal,3,16,9,28",
            ),
            ("Routing", machines),
        ],
        &[("Machines", "2,1,3\n1,3,2"), ("Times", "5,9,1\n4,7,2")],
        &[
            ("Sheet1", "Job,1,2,3\nJ1,5,9,1\nJ2,4,7,2"),
            ("Sheet2", "Job,1,2,3\nJ1,M2,M1,M3\nJ2,M1,M3,M2"),
        ],
        &[
            ("Machines", machines),
            ("Times", "Job,M1,M2,M3\nJ1,9,5,1\nJ2,4,2,7"),
        ],
        &[
            ("Maschinen", ",J1,J2\nO1,2,1\nO2,1,3\nO3,3,2"),
            ("Zeiten", ",J1,J2\nO1,5,4\nO2,9,7\nO3,1,2"),
        ],
        &[(
            "Data",
            "Machines\nJob,O1,O2,O3\nJ1,2,1,3\nJ2,1,3,2\n\nTimes\nJob,O1,O2,O3\nJ1,5,9,1\nJ2,4,7,2",
        )],
        &[
            ("Machines", "J1,M2,M1,M3\nJ2,M1,M3,M2"),
            ("Times", "J1,5,9,1\nJ2,4,7,2"),
        ],
    ];
    for sheets in cases {
        let reading = zeroslack_sheets::read(&xlsx(sheets), &ReadOptions::default())
            .unwrap_or_else(|error| panic!("{sheets:?}: {error}"));
        assert_eq!(
            (&*routes(&reading), reading.format),
            (TWO_JOBS, Format::Grids),
            "{sheets:?}"
        );
    }
    assert_refused(
        xlsx(&[
            ("Machines", &machines.replace("J2,1", "J2,TBD")),
            ("Times", "Job,O1,O2,O3\nJ1,5,9,1\nJ2,4,7,2"),
        ]),
        &["B3", "TBD"],
    );
    let gap = refusal(xlsx(&[
        ("Machines", machines),
        ("Times", "Job,O1,O2,O3\nJ1,5,,1\nJ2,4,7,2"),
    ]));
    assert_eq!(
        gap.diagnostics[0].place,
        Place::Cell {
            sheet: "Times".into(),
            row: 2,
            column: 3
        }
    );
}

#[test]
fn a_sheet_of_due_dates_joins_the_jobs() {
    let reading = read(xlsx(&[
        ("Machines", "2,1,3\n1,3,2"),
        ("Times", "5,9,1\n4,7,2"),
        ("Due", "Job,Weight,Due date\nJ2,3,20\nJ1,1,30"),
    ]));
    let job = &reading.document.instance.shop().jobs[1];
    assert_eq!((job.due, &*job.weight.text()), (Some(20_000_000), "3"));
}

#[test]
fn orders_take_the_routes_of_their_parts() {
    let reading = read(xlsx(&[
        ("Orders", "Order,Part,Qty\nW1,Pin,10\nW2,Pin,20"),
        (
            "Routings",
            "Part,Op,Work center,Setup (min),Run (min)\nPin,10,Lathe,5,1\nCap,10,Mill,5,1",
        ),
        ("Machines", "Machine,Count\nLathe,2"),
    ]));
    assert_eq!(
        routes(&reading),
        "W1: Lathe 1 15|Lathe 2 15; W2: Lathe 1 25|Lathe 2 25 (min)"
    );
}

#[test]
fn sheets_are_picked_and_may_hold_text_layouts() {
    let bytes = xlsx(&[
        ("Week 1", "Job,Machine,Time\nA,Saw,1"),
        ("Week 2", "Job,Machine,Time\nB,Saw,2"),
    ]);
    assert_eq!(read(&bytes).instances, ["Week 1", "Week 2"]);
    assert_eq!(
        routes(&read_with(
            &bytes,
            &ReadOptions {
                index: Some(2),
                ..ReadOptions::default()
            }
        )),
        "B: Saw 2"
    );
    assert_eq!(
        routes(&read(xlsx(&[(
            "Plan",
            "Job,Op 1,Op 2,Op 3\nJ1,M2/5,M1/9,M3/1\nJ2,M1/4,M3/7,M2/2"
        )]))),
        TWO_JOBS
    );
}

#[test]
fn cells_are_read_as_excel_stores_them() {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet();
    let style = |pattern| Style::new().set_num_format(pattern);
    sheet
        .write_row(0, 0, ["Job", "Machine", "Duration", "Release", "Due"])
        .unwrap();
    sheet.merge_range(1, 0, 3, 0, "A", &Style::new()).unwrap();
    sheet.merge_range(1, 1, 2, 1, "Saw", &Style::new()).unwrap();
    sheet.write(3, 1, "Mill").unwrap();
    sheet
        .write_with_format(1, 2, 1.5 / 24.0, &style("h:mm"))
        .unwrap();
    sheet
        .write_with_format(2, 2, 26.0 / 24.0, &style("[h]:mm"))
        .unwrap();
    sheet
        .write_formula_with_format(
            3,
            2,
            Formula::new("C2*2").set_result("0.125"),
            &style("h:mm"),
        )
        .unwrap();
    for (column, day) in [(3, 3), (4, 4)] {
        sheet
            .write_with_format(
                1,
                column,
                ExcelDateTime::from_ymd(2026, 3, day).unwrap(),
                &style("mm/dd/yy"),
            )
            .unwrap();
    }
    let reading = read(workbook.save_to_buffer().unwrap());
    assert_eq!(routes(&reading), "A: Saw 90, Saw 1560, Mill 180 (min)");
    assert_eq!(
        reading.document.instance.shop().jobs[0].due,
        Some(48 * 3600)
    );
    workbook
        .worksheet_from_index(0)
        .unwrap()
        .write_formula(3, 2, Formula::new("1/0").set_result("#DIV/0!"))
        .unwrap();
    assert_refused(workbook.save_to_buffer().unwrap(), &["C4", "#DIV/0!"]);
}

#[test]
fn open_document_and_old_excel_files() {
    let text = |text: &str| {
        format!(
            "<table:table-cell office:value-type=\"string\"><text:p>{text}</text:p></table:table-cell>"
        )
    };
    let time = "<table:table-cell office:value-type=\"time\" office:time-value=\"PT01H30M00S\"/>";
    let note = "<office:annotation><text:p>ask</text:p></office:annotation>";
    let rows = format!(
        "<table:table-row>{}{}{}</table:table-row><table:table-row table:number-rows-repeated=\"2\">{}{}{time}</table:table-row>\
         <table:table-row table:number-rows-repeated=\"1048000\"><table:table-cell table:number-columns-repeated=\"1024\"/></table:table-row>",
        text("Job"),
        text("Machine"),
        text("Time"),
        text("R&amp;D"),
        text(&format!("Saw{note}<text:s/>1")),
    );
    assert_eq!(routes(&read(ods(&rows))), "R&D: Saw 1 90, Saw 1 90 (min)");
    let old = read(include_bytes!("../fixtures/orders.xls"));
    assert_eq!(routes(&old), "Welle: Säge 90, Fräse 45 (min)");
    assert_eq!(
        old.document.instance.shop().calendar.start.unwrap().iso(),
        "2026-03-02T00:00"
    );
}

#[test]
fn an_archive_holds_any_readable_file() {
    let table = b"Job,Machine,Time\nA,Saw,1\n";
    assert_eq!(
        routes(&read(zipped(&[
            ("__MACOSX/._a", b"\0"),
            ("README", b"Hello"),
            ("in/a.csv", table)
        ]))),
        "A: Saw 1"
    );
    let several = zipped(&[
        ("a", b"1 1\n0 3\n"),
        ("b.xlsx", &xlsx(&[("Plan", "Job,Machine,Time\nB,Saw,2")])),
    ]);
    assert_notice(&read(&several), "holds 2 files");
    assert_eq!(
        routes(&read_with(
            &several,
            &ReadOptions {
                index: Some(2),
                ..ReadOptions::default()
            }
        )),
        "B: Saw 2"
    );
    assert_refused(
        zipped(&[("word/document.xml", b"<a/>")]),
        &["Word document"],
    );
}

#[test]
fn the_template_is_a_shop() {
    let reading = read(zeroslack_sheets::write_template().unwrap());
    assert!(routes(&reading).starts_with("WO-1: Saw 20, Lathe 1 90|Lathe 2 120, Mill 45; WO-2"));
    assert_eq!(reading.notices, Vec::<String>::new());
}

#[test]
fn web_pages_and_xml_that_are_saved_as_xls() {
    let html = "<html><style>td {}</style><table><tr><th>Job<th>Machine<th>Time<TR><TD rowspan=2><b>R&amp;D & Co</b></td><td>S&auml;ge&nbsp;1</td><td>1,5</td></tr><tr><td>Mill<br></td><td>2</td></tr></table>";
    assert_eq!(routes(&read(html)), "R&D & Co: Säge 1 1.5, Mill 2");
    let cell =
        |kind: &str, text: &str| format!("<Cell><Data ss:Type=\"{kind}\">{text}</Data></Cell>");
    let xml = format!(
        "<?xml version=\"1.0\"?><Workbook><Worksheet ss:Name=\"Plan\"><Table><Row>{}</Row><Row>{}<Cell ss:Index=\"3\"><Data>Saw</Data></Cell>{}</Row></Table></Worksheet></Workbook>",
        ["Job", "Note", "Machine", "Time"]
            .map(|text| cell("String", text))
            .concat(),
        cell("String", "A"),
        cell("DateTime", "1899-12-31T01:30:00.000"),
    );
    assert_eq!(routes(&read(xml)), "A: Saw 90 (min)");
}
