//! The date and the time zone where the user is.

use js_sys::{Array, Intl, Object, Reflect};
use model::{Clock, Date};

pub(crate) fn today() -> Date {
    let now = js_sys::Date::new_0();
    let local_minutes = now.get_time() / 60_000.0 - now.get_timezone_offset();
    Date((local_minutes / 1440.0).floor() as i32)
}

/// `None` if the device names none that a calendar can use, such as `Etc/Unknown`.
pub(crate) fn zone() -> Option<String> {
    let settings = Intl::DateTimeFormat::new(&Array::new(), &Object::new()).resolved_options();
    let name = Reflect::get(&settings, &"timeZone".into())
        .ok()?
        .as_string()?;
    Clock::new(today().at(0), Some(&name)).map(|_| name)
}
