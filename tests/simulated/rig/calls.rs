//! A log of the library's calls that a test has made, so that it can be held against the API.

use std::cell::RefCell;

thread_local! {
    /// The receiver's type or the trait, and the method.
    static CALLS: RefCell<Vec<(&'static str, &'static str)>> = const { RefCell::new(Vec::new()) };
}

/// Makes a call, and logs it: `call!(leds.flush())` or `call!(Leds::flush(leds))`.
macro_rules! call {
    ($owner:ident::$method:ident($($argument:expr),*)) => {{
        crate::rig::log_call(stringify!($owner), stringify!($method));
        $owner::$method($($argument),*)
    }};
    ($receiver:ident.$method:ident($($argument:expr),*)) => {{
        crate::rig::log_call(std::any::type_name_of_val(&$receiver), stringify!($method));
        $receiver.$method($($argument),*)
    }};
}

pub fn log_call(owner: &'static str, method: &'static str) {
    CALLS.with_borrow_mut(|calls| calls.push((owner, method)));
}

/// This thread's calls since it last asked, as `Driver::flush` and the like.
#[allow(dead_code, reason = "for tests/light")]
pub fn take_calls() -> impl Iterator<Item = String> {
    CALLS.take().into_iter().map(|(owner, method)| {
        let path = owner.split('<').next().unwrap();
        format!("{}::{method}", path.rsplit("::").next().unwrap())
    })
}
