//! The manual. Start with [First light](first_light), or choose a page
//! [by what you want to do](crate#manual).
//!
//! These modules exist only in the documentation: a program cannot name them.

/// Makes a module of each file in docs/, named as the file is. rustdoc shows the copy whose links
/// build.rs has rewritten. Doc tests run from the original, given the features that its code needs.
macro_rules! pages {
    ($($name:ident: $file:literal $(needs $($feature:literal)+)?,)+) => {$(
        #[cfg(not(doctest))]
        #[doc = include_str!(concat!(env!("OUT_DIR"), "/", $file))]
        pub mod $name {}

        #[cfg(all(doctest $($(, feature = $feature)+)?))]
        #[doc = include_str!(concat!("../docs/", $file))]
        mod $name {}
    )+};
}

pages! {
    architecture: "architecture.md",
    assumptions: "assumptions.md",
    captures: "captures.md",
    first_light: "first-light.md",
    hals: "hals.md",
    lv5230bg: "lv5230bg.md" needs "graphics",
    performance: "performance.md",
    sharing: "sharing.md" needs "async",
    testing: "testing.md" needs "async",
    transports: "transports.md",
    troubleshooting: "troubleshooting.md",
    walls: "walls.md" needs "graphics" "smart-leds",
    wiring: "wiring.md",
}
