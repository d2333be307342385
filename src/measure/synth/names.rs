//! The Verilog name of a flip-flop, which in the netlist has only a number.

/// `names` is what `write_verilog -v` printed, and `registers` is a dump from before mapping.
pub(super) fn register_name(names: &str, registers: &str, instance: &str) -> Option<String> {
    let renamed = format!("' to `{instance}'.");
    let cell = names.lines().find_map(|line| line.strip_suffix(&renamed)?.split_once('`'))?.1;
    let mut lines = registers.lines().map(str::trim);
    lines.find(|line| line.starts_with("cell ") && line.rsplit(' ').next() == Some(cell))?;
    // Newer versions of Yosys dump numbers, and give the names in a comment after them.
    let net = lines.find(|line| line.starts_with(r"connect \Q "))?.rsplit_once(r"\Q ")?.1;
    Some(net.strip_prefix('\\')?.replace(' ', ""))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_instance_is_traced_back_to_its_net() {
        let names = "  renaming `$auto$7' to `_1_'.\n  renaming `$auto$71' to `_11_'.\n";
        let registers = "  cell $_DFF_P_ $auto$71\n    connect \\Q \\unit.age_q [3]\n  end\n\
                         cell $_DFF_P_ $auto$7\n    connect \\Q $hidden$2\n  end\n";
        let name = |instance| register_name(names, registers, instance);
        assert_eq!(name("_11_").as_deref(), Some("unit.age_q[3]"));
        assert_eq!((name("_1_"), name("victim")), (None, None));

        let newer =
            "cell $_DFF_P_ $priv@3  # $auto$7\n connect \\Q $pub@2 [9]  # \\Q \\way_q [9]\n";
        assert_eq!(register_name(names, newer, "_1_").as_deref(), Some("way_q[9]"));
    }
}
