//! Tells the crate its profile, `debug` or `release`, so that a timing can warn of a development build.
//! `cfg!(debug_assertions)` cannot tell, since `Cargo.toml` turns those off in both.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-env=OBLATE_PROFILE={}", std::env::var("PROFILE").unwrap_or_default());
}
