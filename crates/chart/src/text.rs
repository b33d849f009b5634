//! Text measurement without a font. The widths are those of a wide sans-serif, so that a label
//! which fits here fits in any common system font.

use std::borrow::Cow;

fn ems(character: char) -> f64 {
    match character {
        'i' | 'j' | 'l' | 'I' | 'J' | '\'' => 0.36,
        ' ' | '.' | ',' | ':' | ';' | '·' | '-' | '/' | '|' | 'f' => 0.37,
        'r' | 't' | '(' | ')' | '[' | ']' | '!' => 0.42,
        'm' | 'W' | '@' | '%' => 1.0,
        'w' | 'M' | '#' | '&' | '+' | '<' | '=' | '>' | '^' | '~' => 0.87,
        'A'..='Z' => 0.76,
        '\0'..='\u{7f}' | 'ß'..='ÿ' => 0.64,
        '\u{80}'..='\u{52f}' => 0.85,
        '\u{530}'..='\u{ffff}' => 1.05,
        _ => 1.3,
    }
}

pub(crate) fn width(text: &str, font: f64) -> f64 {
    text.chars().map(ems).sum::<f64>() * font
}

/// `text`, or as much of both its ends as fits: order and machine names often differ only in
/// their last characters. `None` if too little would be left to read.
pub(crate) fn fitted(text: &str, font: f64, room: f64) -> Option<Cow<'_, str>> {
    if width(text, font) <= room {
        return Some(text.into());
    }
    let mut left = room / font - ems('…');
    let mut characters = text.chars();
    let (mut head, mut tail) = (0, 0);
    for turn in 0.. {
        let from_front = turn % 2 == 0;
        let (next, bytes) = if from_front {
            (characters.next()?, &mut head)
        } else {
            (characters.next_back()?, &mut tail)
        };
        left -= ems(next);
        if left < 0.0 {
            if turn < 5 {
                return None;
            }
            break;
        }
        *bytes += next.len_utf8();
    }
    Some(format!("{}…{}", &text[..head], &text[text.len() - tail..]).into())
}

/// The stretches of one line that labels have taken.
#[derive(Default)]
pub(crate) struct Line(Vec<(f64, f64)>);

impl Line {
    pub(crate) fn claim(&mut self, from: f64, width: f64) -> bool {
        const GAP: f64 = 8.0;
        let to = from + width;
        let free = |&(left, right): &(f64, f64)| to + GAP <= left || right + GAP <= from;
        let is_free = self.0.iter().all(free);
        if is_free {
            self.0.push((from, to));
        }
        is_free
    }
}
