//! Turns Yosys's objections to a user's module into words, with the mend.

const OUR_SCOPES: [&str; 3] = ["prove_early.", "prove_unit.", "theirs."];
const MOST_NAMED: usize = 6;

/// What the script's checks found in `log`, if anything.
pub(super) fn find(log: &str) -> Option<String> {
    let between = |before: &str, after: &str| {
        let found = log.lines().filter_map(|line| line.split_once(before)?.1.split_once(after));
        names(found.map(|(name, _)| name))
    };
    let selected = |selection: &str| {
        let (_, listed) = log.split_once(&format!("selection is not empty: @{selection}"))?;
        let listed = listed.lines().filter_map(|line| line.strip_prefix("prove_unit/"));
        Some(names(listed).map_or(String::new(), |names| format!(" ({names})")))
    };
    let implicit = || {
        let line = log.lines().find(|line| line.contains("is implicitly declared"))?;
        let (place, name) = line.split_once(" Warning: Identifier `\\")?;
        let name = name.split_once('\'')?.0;
        Some(format!("{place} `{name}` is not declared, so tools may differ on it. Declare it"))
    };
    let clashing = || {
        let nets = between("multiple conflicting drivers for ", ":")?;
        Some(format!(
            "{nets} has more than one driver. Remove all but one; `wire x = 0;` is a driver too"
        ))
    };
    let undriven = || {
        let nets = between("Warning: Wire prove_unit.", " is used but has no driver")?;
        Some(format!("nothing drives {nets}, which reaches an output. Assign it"))
    };
    let looping = || {
        let (_, listed) = log.split_once("found logic loop in module prove_unit")?;
        let wires = listed.lines().filter_map(|line| line.trim().strip_prefix("wire "));
        let through = names(wires).map_or(String::new(), |nets| format!(" through {nets}"));
        Some(format!("it has a combinational loop{through}. Break it with a register"))
    };
    let latched = || {
        let nets = selected("latches")?;
        Some(format!("it has a latch{nets}. Assign it in every branch, or use a register"))
    };
    let misclocked = || {
        let nets = selected("other_clocks")?;
        Some(format!(
            "it has a register that does not take the rising edge of `clk`{nets}. \
             Use an enable in place of another clock, or check it with `lrugen verify`"
        ))
    };
    let unknown = || {
        let cells = selected("unknown_cells")?;
        Some(format!(
            "it has a part that is not plain logic{cells}, such as a black box or a memory on two \
             clocks. Give a model of it in another --rtl, or check it with `lrugen verify`"
        ))
    };
    implicit()
        .or_else(clashing)
        .or_else(undriven)
        .or_else(looping)
        .or_else(latched)
        .or_else(misclocked)
        .or_else(unknown)
}

/// The first few nets that have a name of the user's, as in `a`, `b[1]`.
fn names<'a>(nets: impl Iterator<Item = &'a str>) -> Option<String> {
    let mut nets = nets.peekable();
    nets.peek()?;
    let mut named: Vec<String> = Vec::new();
    // A module with parameters is called `$paramod...`, and its net follows a `.\`.
    let own_name = |net: &'a str| {
        if net.starts_with("$paramod") { net.rsplit(".\\").next() } else { Some(net) }
    };
    for net in nets.filter_map(own_name).filter(|net| !net.contains('$')) {
        let net = net.split(" source:").next().unwrap_or(net).replace(['\\', ' '], "");
        let net = OUR_SCOPES.iter().fold(&net[..], |net, scope| net.trim_start_matches(scope));
        let quoted = format!("`{net}`");
        if !named.contains(&quoted) && named.len() < MOST_NAMED {
            named.push(quoted);
        }
    }
    Some(if named.is_empty() { "an unnamed net".to_owned() } else { named.join(", ") })
}
