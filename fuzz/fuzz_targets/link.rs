//! Any fragment, and any content behind a sound checksum.
#![no_main]

use formats::link::{self, Link};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = link::decode(&String::from_utf8_lossy(bytes), None);
    match link::decode(&link::seal(bytes), None) {
        Ok(Link::Shared(shared)) => {
            formats::write_document(&shared.document);
            let again = link::decode(&link::encode(&shared), None);
            assert_eq!(again, Ok(Link::Shared(shared)));
        }
        Ok(Link::Floor(excerpt)) => {
            for (clock, step) in excerpt.clock().iter().zip(&excerpt.steps) {
                clock.local(step.start).label();
            }
            let (fragment, kept) = link::encode_floor(&excerpt, 300);
            assert_eq!(link::decode(&fragment, None), Ok(Link::Floor(kept)));
        }
        Err(error) => assert!(!error.to_string().is_empty()),
    }
});
