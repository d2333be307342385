//! Generates a unit at build time, and tells the crate where it is.

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

use lrugen::{Storage, Unit};

fn main() -> Result<(), Box<dyn Error>> {
    let unit = Unit::builder("triangular".parse()?, 8)
        .sets(256)
        .storage(Storage::Ram)
        .name("dcache_lru")
        .build()?;

    let file = PathBuf::from(env::var("OUT_DIR")?).join("dcache_lru.v");
    fs::write(&file, unit.verilog())?;

    println!("cargo::rustc-env=LRU_VERILOG={}", file.display());
    for port in unit.ports() {
        println!("cargo::rustc-env=LRU_{}_BITS={}", port.name.to_uppercase(), port.bits);
    }
    println!("cargo::rerun-if-changed=build.rs");
    Ok(())
}
