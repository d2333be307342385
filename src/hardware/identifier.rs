//! Which words may name a module or a port, in each language.

use super::options::Language;
use crate::common::error::{Result, refuse};

/// Verilator shortens longer names, which then no longer match their file.
const MAX_NAME_LENGTH: usize = 120;

/// The keywords of IEEE 1800-2017, which include Verilog's, then words that simulators reserve.
const KEYWORDS: &str = "accept_on alias always always_comb always_ff always_latch and assert assign \
    assume automatic before begin bind bins binsof bit break buf bufif0 bufif1 byte case casex casez \
    cell chandle checker class clocking cmos config const constraint context continue cover \
    covergroup coverpoint cross deassign default defparam design disable dist do edge else end \
    endcase endchecker endclass endclocking endconfig endfunction endgenerate endgroup endinterface \
    endmodule endpackage endprimitive endprogram endproperty endsequence endspecify endtable endtask \
    enum event eventually expect export extends extern final first_match for force foreach forever \
    fork forkjoin function generate genvar global highz0 highz1 if iff ifnone ignore_bins \
    illegal_bins implements implies import incdir include initial inout input inside instance int \
    integer interconnect interface intersect join join_any join_none large let liblist library local \
    localparam logic longint macromodule matches medium modport module nand negedge nettype new \
    nexttime nmos nor noshowcancelled not notif0 notif1 null or output package packed parameter pmos \
    posedge primitive priority program property protected pull0 pull1 pulldown pullup \
    pulsestyle_ondetect pulsestyle_onevent pure rand randc randcase randsequence rcmos real realtime \
    ref reg reject_on release repeat restrict return rnmos rpmos rtran rtranif0 rtranif1 s_always \
    s_eventually s_nexttime s_until s_until_with scalared sequence shortint shortreal showcancelled \
    signed small soft solve specify specparam static string strong strong0 strong1 struct super \
    supply0 supply1 sync_accept_on sync_reject_on table tagged task this throughout time \
    timeprecision timeunit tran tranif0 tranif1 tri tri0 tri1 triand trior trireg type typedef union \
    unique unique0 unsigned until until_with untyped use uwire var vectored virtual void wait \
    wait_order wand weak weak0 weak1 while wildcard wire with within wor xnor xor \
    bool wone wreal mailbox process semaphore std";

/// The reserved words of VHDL-2008 and 2019, then what a unit uses from the standard libraries.
const VHDL_WORDS: &str = "abs access after alias all and architecture array assert assume \
    assume_guarantee attribute begin block body buffer bus case component configuration constant \
    context cover default disconnect downto else elsif end entity exit fairness file for force \
    function generate generic group guarded if impure in inertial inherit inout is label library \
    linkage literal loop map mod nand new next nor not null of on open or others out package \
    parameter port postponed private procedure process property protected pure range record register \
    reject release rem report restrict restrict_guarantee return rol ror select sequence severity \
    shared signal sla sll sra srl strong subtype then to transport type unaffected units until use \
    variable view vmode vpkg vprop vunit wait when while with xnor xor \
    boolean ceil ieee integer is_x log2 maximum minimum ps ram_style ramstyle real resize \
    rising_edge shift_left shift_right std std_logic std_logic_vector string syn_ramstyle \
    to_integer to_unsigned unsigned work";

pub(crate) fn is_reserved(name: &str, language: Language) -> bool {
    match language {
        Language::Vhdl => VHDL_WORDS.split_whitespace().any(|word| word.eq_ignore_ascii_case(name)),
        _ => KEYWORDS.split_whitespace().any(|word| word == name),
    }
}

/// Whether the language takes two names for one.
pub(crate) fn are_alike(a: &str, b: &str, language: Language) -> bool {
    a == b || (language == Language::Vhdl && a.eq_ignore_ascii_case(b))
}

/// Accepts only a plain identifier, so that a name is safe in any script or file name.
/// `kind` is "module" or "port".
pub(crate) fn check_name(kind: &str, name: &str, language: Language) -> Result<()> {
    let is_vhdl = language == Language::Vhdl;
    let starts_well = name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_');
    if !starts_well || !name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_') {
        refuse!(
            "the {kind} name `{}` is not a {} identifier. Use letters, digits and `_`, \
             and do not start with a digit",
            name.escape_debug(),
            if is_vhdl { "VHDL" } else { "Verilog" }
        );
    }
    if is_vhdl && name.split('_').any(str::is_empty) {
        refuse!(
            "the {kind} name `{name}` is not a VHDL identifier. There, each `_` must stand between \
             two letters or digits"
        );
    }
    if name.len() > MAX_NAME_LENGTH {
        refuse!("the {kind} name has {} characters. Use at most {MAX_NAME_LENGTH}", name.len());
    }
    if is_reserved(name, language) {
        let what = match is_vhdl {
            true => "reserved in VHDL or its libraries, in any case",
            false => "a Verilog or SystemVerilog keyword",
        };
        refuse!("the {kind} name `{name}` is {what}. Choose another, such as `lru_{name}`");
    }
    Ok(())
}
