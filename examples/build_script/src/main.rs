//! Shows what `build.rs` generated.

const VERILOG: &str = include_str!(env!("LRU_VERILOG"));

fn main() {
    println!("// `victim` has {} bits.\n{VERILOG}", env!("LRU_VICTIM_BITS"));
}
