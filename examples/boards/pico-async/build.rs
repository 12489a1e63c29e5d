//! Adds the linker scripts of embassy-rp's boot loader and of defmt.

fn main() {
    println!("cargo::rustc-link-arg-bins=-Tlink-rp.x");
    println!("cargo::rustc-link-arg-bins=-Tdefmt.x");
}
