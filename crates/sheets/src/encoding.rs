//! Text in the encodings that came before Unicode.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, MACINTOSH, WINDOWS_1252};

/// The detector is slow, and this many lines with special letters are plenty for it.
const SAMPLE_LINES: usize = 500;

/// The text, and the name of its likeliest encoding.
pub(crate) fn decode_legacy(bytes: &[u8]) -> (String, &'static str) {
    let lines = bytes.split_inclusive(|byte| matches!(byte, b'\n' | b'\r'));
    let sample: Vec<u8> = lines
        .filter(|line| !line.is_ascii())
        .take(SAMPLE_LINES)
        .flatten()
        .take(100_000)
        .copied()
        .collect();
    let encoding = western(&sample).unwrap_or_else(|| {
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(&sample, true);
        detector.guess(None, Utf8Detection::Deny)
    });
    (
        encoding.decode_without_bom_handling(bytes).0.into_owned(),
        encoding.name(),
    )
}

/// A few accents among plain letters mislead the detector, which also does not know the Mac's.
fn western(sample: &[u8]) -> Option<&'static Encoding> {
    const USUAL: &str = "äöüÄÖÜßéèêëàâçîïôùûáíóúñÉÈÀÇÁÍÓÚÑØåÅ°ºª×µ²³€–’\u{A0}";
    let has_runs = sample
        .windows(3)
        .any(|run| run.iter().all(|byte| !byte.is_ascii()));
    let fits = |encoding: &&'static Encoding| {
        let text = encoding.decode_without_bom_handling(sample).0;
        !has_runs
            && text
                .chars()
                .all(|letter| letter.is_ascii() || USUAL.contains(letter))
    };
    [WINDOWS_1252, MACINTOSH].into_iter().find(fits)
}
