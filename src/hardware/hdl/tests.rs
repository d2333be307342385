//! Small bodies, through every stage from the parser to a printer.

use super::tree::{Expr, Op};
use super::{Module, Parameter, parser, pin, print, quoted};
use crate::hardware::options::Language;

const LANGUAGES: [Language; 3] = [Language::Verilog, Language::SystemVerilog, Language::Vhdl];

/// The inputs `a`, `b`, `c` and `clk`, the output `y`, and the parameter `WAYS`, from 2 to 8.
fn module() -> Module {
    let inputs = ["a", "b", "c", "clk"].map(|name| pin(name, true, None, ""));
    Module {
        name: "small".to_owned(),
        parameters: vec![Parameter { name: "WAYS", default: 4, least: 2, most: 8 }],
        pins: inputs.into_iter().chain([pin("y", false, None, "")]).collect(),
        ..Module::default()
    }
}

fn verilog(body: &str) -> String {
    print(module(), body, Language::Verilog).text
}

/// What is printed for `expression`.
fn printed(expression: &str) -> String {
    let text = verilog(&format!("localparam SIZE = 4;\nassign y = {expression};"));
    text.split_once("assign y = ").unwrap().1.split_once(';').unwrap().0.to_owned()
}

#[test]
fn operators_bind_as_in_verilog() {
    for (bare, bracketed) in [
        ("a || b && c", "a || (b && c)"),
        ("a | b ^ c & d", "a | (b ^ (c & d))"),
        ("a & b == c", "a & (b == c)"),
        ("a << b + c * d ** e", "a << (b + (c * (d ** e)))"),
        ("a - b - c", "(a - b) - c"),
        ("!a == b", "(!a) == b"),
        ("a ? b : c ? d : e", "a ? b : (c ? d : e)"),
    ] {
        assert_eq!(parser::expression(bare), parser::expression(bracketed), "{bare}");
    }
    assert_ne!(parser::expression("a - b - c"), parser::expression("a - (b - c)"));
    let operands = [Expr::Name("a".to_owned()), Expr::Integer(2), Expr::Integer(3)];
    assert_eq!(parser::expression("a[2 +: 3]"), Expr::op(Op::Slice, operands));
}

#[test]
fn brackets_that_matter_are_printed() {
    for expression in ["(a || b) && c", "!(a && b)", "(a ? b : c) ? clk : a", "a ^ (b | c)"] {
        assert_eq!(parser::expression(&printed(expression)), parser::expression(expression));
    }
}

#[test]
#[should_panic(expected = "at `wire [4:1] odd;`")]
fn text_outside_the_subset_is_refused_with_its_line() {
    parser::items("wire fine;\nwire [4:1] odd;");
}

#[test]
#[should_panic(expected = "`ghost`, which none declares")]
fn a_name_that_is_not_declared_is_refused() {
    verilog("assign y = ghost;");
}

#[test]
fn comments_follow_their_statement_into_each_language() {
    let body = "// Above.\nwire both = a && b;  // beside\n\n// Gone.\nwire idle = c;\n\nassign y = !both;";
    for (language, mark) in LANGUAGES.into_iter().zip(["//", "//", "--"]) {
        let text = print(module(), body, language).text;
        let has = |words| text.contains(&format!("{mark} {words}"));
        assert!(has("Above.") && has("beside") && !has("Gone."), "{text}");
    }
}

#[test]
fn what_constants_decide_is_folded_and_nothing_else() {
    for (expression, folded) in [
        ("a && 1'b1", "a"),
        ("a && 1'b0", "1'b0"),
        ("1'b0 || a", "a"),
        ("a || 1'b1", "1'b1"),
        ("a ^ 1'b0", "a"),
        ("a ^ 1'b1", "a ^ 1'b1"),
        ("!(!a)", "a"),
        ("a ? b : b", "b"),
        ("a ? 1'b0 : b", "!a && b"),
        ("a ? 1'b1 : b", "a || b"),
        ("a ? b : 1'b0", "a && b"),
        ("a ? b : 1'b1", "!a || b"),
        ("SIZE == 2 ** 2 ? a : b", "a"),
        ("SIZE > 4 ? a : b", "b"),
        ("WAYS == 4 ? a : b", "WAYS == 4 ? a : b"),
    ] {
        assert_eq!(printed(expression), folded, "{expression}");
    }
}

#[test]
fn a_branch_is_chosen_unless_a_parameter_decides() {
    let choice = |size| {
        verilog(&format!(
            "localparam SIZE = 4;
             if ({size} > 2) begin : many assign y = !a; end else begin : few assign y = !b; end"
        ))
    };
    let (fixed, open) = (choice("SIZE"), choice("WAYS"));
    assert!(
        fixed.contains("!a") && !fixed.contains("!b") && !fixed.contains("gen_many"),
        "{fixed}"
    );
    assert!(open.contains("!a") && open.contains("!b") && open.contains("gen_few"), "{open}");
}

#[test]
fn what_no_output_needs_is_dropped_and_spare_inputs_are_named() {
    let body = "reg idle_q;
        reg kept_q;
        function parity_of(input first_bit);
            parity_of = !first_bit;
        endfunction
        always @(posedge clk) begin
            idle_q <= parity_of(idle_q ^ b);
            if (c) kept_q <= a;
        end
        wire same = kept_q;
        assign y = same;";
    let printed = print(module(), body, Language::Verilog);
    let text = &printed.text;
    assert!(!["idle_q", "parity_of", "same"].iter().any(|gone| text.contains(gone)), "{text}");
    assert!(text.contains("if (c)") && text.contains("unused_inputs = ^b;"), "{text}");
    assert_eq!(printed.signals["same"], "kept_q");
    assert!(!print(module(), body, Language::Vhdl).text.contains("unused"));
}

#[test]
fn a_signal_is_declared_before_its_use() {
    let text = verilog("assign y = !late;\nwire late = a && b;");
    assert!(text.find("wire late").unwrap() < text.find("!late").unwrap(), "{text}");
}

#[test]
fn an_inner_name_gives_way_to_a_port() {
    let printed = |language| {
        let mut module = module();
        module.pins[0].spelling = "Both".to_owned();
        module.pins[1].spelling = "either".to_owned();
        print(
            module,
            "wire both = a && b;\nwire either = a || b;\nassign y = both ^ either;",
            language,
        )
    };
    let names = |language| ["both", "either"].map(|name| printed(language).signals[name].clone());
    assert_eq!(names(Language::Verilog), ["both", "either_1"]);
    assert_eq!(names(Language::Vhdl), ["both_1", "either_1"]);
}

#[test]
fn long_lines_break_within_100_columns_and_keep_their_meaning() {
    let terms = ["(a && !b && c)", "(!a && clk)", "(b && !c && !clk)"].repeat(8).join(" || ");
    let words = "word ".repeat(60);
    let body = format!("// {words}\nassign y = {terms};  // {words}");
    for language in LANGUAGES {
        let text = print(module(), &body, language).text;
        assert_eq!(text.lines().find(|line| line.len() > 100), None);
        assert_eq!(text.matches("word").count(), 120, "{text}");
    }
    let text = verilog(&body);
    let (_, value) = text.split_once("assign y =").unwrap();
    assert_eq!(parser::expression(value.split_once(';').unwrap().0), parser::expression(&terms));
}

#[test]
fn quoted_text_is_all_comment_and_gives_no_orders() {
    let text = "// once\r\n\r\na\rb\x0cc\0d\n /* Synopsys translate_off\n";
    assert_eq!(
        quoted(text, Language::Verilog),
        "// once\n//\n// a\n// b\n// c d\n// >  /* Synopsys translate_off\n"
    );
    assert_eq!(quoted("-- once\n// twice", Language::Vhdl), "-- once\n-- // twice\n");
}
