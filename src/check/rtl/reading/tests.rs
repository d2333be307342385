use super::*;

fn words(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn macros_expand_and_lines_stay() {
    for (text, expanded) in [
        ("`define W 3 // bits\nx = `W'd0;", "x = 3'd0;"),
        ("`define W 3 /* two\nlines */\n`W", "3"),
        ("`define M(a, b = 2) a``_q <= b; \\\r\n \"a\" `\"a`\"\n`M(x\n)", "x_q <= 2; \"a\" \"x\""),
        ("`define M(a) (a)\n`M(`M({x, y} /* , */))", "(({x, y}))"),
        ("`define P(m) `ifdef m 1 `else 2 `endif\n`P(TOOL) `P(OTHER)", "1 2"),
        ("`ifdef A\n`define B\n`ifndef C 1 `endif\n`elsif TOOL 2\n`else 3 `endif `B", "2 `B"),
        ("`timescale 1ns/1ps\n`undef TOOL\n`ifdef TOOL 1 `endif", "`timescale 1ns/1ps"),
    ] {
        let found = preprocess(text, &["TOOL"]).unwrap();
        assert_eq!((words(&found), line_ends(&found)), (expanded.to_owned(), line_ends(text)));
    }
    for endless in ["`define A `A\n`A", "`define A `A `A\n`A", "`ifdef A"] {
        assert!(preprocess(endless, &[]).is_err(), "{endless}");
    }
}

#[test]
fn only_reports_are_taken_out() {
    for (text, left) in [
        ("always @(a) if ($time > 1) $display(\"end;\"); wire b;", "initial begin end wire b;"),
        ("initial if (a) assert (b); else c = 1;", "initial if (a) begin end else c = 1;"),
        (
            "initial case (a) B: $stop; C: d = 1; endcase",
            "initial case (a) B: begin end C: d = 1; endcase",
        ),
        (
            "property p; a |=> b; endproperty : p ok: assert property (p) else $error;",
            "initial begin end",
        ),
        ("initial assert (a) else b = 1;", "initial assert (a) else b = 1;"),
        (
            "initial $readmemh(\"f\", m); if (N) $error;",
            "initial $readmemh(\"f\", m); if (N) $error;",
        ),
        (
            "reg final, sequence; assign cover = final;",
            "reg final, sequence; assign cover = final;",
        ),
    ] {
        assert_eq!(words(&without_reports(text)), left);
    }
}

#[test]
fn text_for_simulation_is_a_reading_unless_it_only_observes() {
    for (added, is_reading) in [
        ("integer n = 0; real r; always @(posedge c) begin n <= n + $random; r = 1.5; end", false),
        ("wire w; assign w = q; initial for (int i = 0; i < 2; i++) $display(i);", false),
        ("assign o = 1'bz;", true),
        ("wire w; assign w = 0, o = 0;", true),
        ("wire o = 0;", true),
        ("initial {n, q[0]} = 0;", true),
        ("initial force q = 0;", true),
        ("initial $deposit(q, 0);", true),
        ("initial inner.hidden = 0;", true),
        ("initial clear;", true),
        ("pullup (o);", true),
        ("if (0)", true),
    ] {
        let text = format!(
            "module m(input c, output o); reg q;\n// synopsys translate_off\n{added}\n\
             // synopsys translate_on\nassign o = q;\nendmodule\n"
        );
        assert_eq!(!of_simulators(&text).unwrap().is_empty(), is_reading, "{added}");
    }
}

#[test]
fn hazards_of_timing_are_told_from_their_harmless_kin() {
    const READS_B: &str = "function f(input x); f = x & b; endfunction";
    for (body, found) in [
        ("always @(a) y = a & b;", "reads `b`"),
        (
            "always @(a or b) begin z = a & P & 1'b1; for (i = 0; i < 1; i = i + 1) y = z & b; end",
            "",
        ),
        ("reg m [0:1]; initial m[0] = 0; always @(a) y = m[a];", ""),
        (&format!("{READS_B} always @* y = f(a);"), "reads `b`"),
        (&format!("{READS_B} always @* y = f(a) | b; always_comb z = f(a);"), ""),
        (&format!("{READS_B} wire w = f(a);"), "`f` reads `b`"),
        ("always @(posedge a) y = b; always @(posedge a) z <= y;", "writes `y` with `=`"),
        ("always @(posedge a) begin y = b; z <= y; end always @(posedge a) i <= z;", ""),
        ("wire [1:0] v; always @(v[0]) y = v[1];", "only one bit of `v`"),
        ("wire [1:0] v; always @(v[0] or v[1]) y = &v; always @(v[0]) z = v[0];", ""),
        ("always @* begin z = y; y = a; end", "`y` is read before"),
        ("always @(a) begin y <= a; z <= y; end", "`y` is read before"),
        ("always @* begin y <= a; z <= y; end", ""),
        ("initial begin y = 0; #9 z = 1; end", "writes `z` after a wait"),
        ("endmodule module unused(input a, b); reg y; always @(a) y = b;", ""),
    ] {
        let text = format!(
            "module top; m #(1) inner (); endmodule\n\
             module m #(parameter int Q = 1, int P = 1) (input a, b, b1); reg y, z; integer i; {body} endmodule"
        );
        match first_hazard(&text, "top") {
            Some((line, why)) => {
                assert!(line == 2 && !found.is_empty() && why.contains(found), "{body}: {why}")
            }
            None => assert_eq!(found, "", "{body}"),
        }
    }
}

#[test]
fn no_jumble_of_tokens_panics_or_moves_a_line() {
    let pieces: Vec<&str> = "module endmodule begin end always initial if else case endcase for \
        function endfunction assert property reg m[0:1]; m[a] a = <= ; , : ( ) [ ] { } @ # . $stop \
        `define `A A `ifdef `endif \n \n \" \\ é /* // default assign"
        .split(' ')
        .collect();
    let mut random = fastrand::Rng::with_seed(0);
    for _ in 0..2000 {
        let piece = |_| format!("{} ", pieces[random.usize(..pieces.len())]);
        let jumble: String = (0..14).map(piece).collect();
        let text = format!("module m; reg a, m[0:1]; {jumble}");
        let _ = (of_simulators(&text), first_hazard(&format!("{text}\nendmodule"), "m"));
        for changed in [for_synthesis(&text), for_icarus_without_assertions(&text)].iter().flatten()
        {
            assert_eq!(line_ends(&with_bounds_checked(changed)), line_ends(&text), "{text}");
        }
    }
}
