//! Any file, and any XML as the cells of an ods or an xlsx workbook.
#![no_main]

use std::io::{Cursor, Write};

use formats::ReadOptions;
use model::Date;
use zip::{CompressionMethod, ZipWriter, write::SimpleFileOptions};

const PACKAGE: &[u8] = br#"<Relationships><Relationship Id="r1" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/officeDocument" Target="xl/workbook.xml"/></Relationships>"#;
const WORKBOOK: &[u8] =
    br#"<workbook xmlns:r="r"><sheets><sheet name="A" sheetId="1" r:id="r1"/></sheets></workbook>"#;
const RELATIONS: &[u8] = br#"<Relationships><Relationship Id="r1" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/worksheet" Target="worksheets/sheet1.xml"/></Relationships>"#;

/// A fuzzer cannot keep a zip's checksums right, so the archive is made round its bytes.
fn zipped(parts: &[(&str, &[u8])]) -> Vec<u8> {
    let options = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in parts {
        writer.start_file(*name, options).unwrap();
        writer.write_all(bytes).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let file = if bytes.starts_with(b"<office") {
        zipped(&[("content.xml", bytes)])
    } else if bytes.starts_with(b"<worksheet") {
        zipped(&[
            ("_rels/.rels", PACKAGE),
            ("xl/workbook.xml", WORKBOOK),
            ("xl/_rels/workbook.xml.rels", RELATIONS),
            ("xl/worksheets/sheet1.xml", bytes),
        ])
    } else {
        bytes.to_vec()
    };
    let mut options = ReadOptions::default();
    options.table.today = Date::new(2026, 3, 2);
    zeroslack_fuzz::examine(sheets::read(&file, &options));
});
