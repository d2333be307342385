//! Runs the `sh` blocks of the README and the manual, and checks their links.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::environment::{path_with_lrugen, project};
use crate::support::{Outcome, finish, with_own_cache};

/// A command that starts like this installs something, or runs these very tests.
const NOT_RUN: [&str; 8] =
    ["cargo ", "sudo ", "apt-get ", "pip ", "git clone", "scripts/", "./scripts/", ".ci/"];

fn pages() -> Vec<PathBuf> {
    let files = |folder| fs::read_dir(project().join(folder)).unwrap();
    let manual = files("docs").chain(files("docs/web")).map(|entry| entry.unwrap().path());
    let mut pages: Vec<_> = manual.filter(|path| path.extension() == Some("md".as_ref())).collect();
    pages.push(project().join("README.md"));
    pages.sort();
    pages
}

/// The contents of each block that is fenced as `language`.
pub fn fenced_blocks(page: &str, language: &str) -> Vec<String> {
    let mut lines = page.lines();
    let mut blocks = Vec::new();
    while let Some(line) = lines.next() {
        if let Some(opened) = line.trim().strip_prefix("```") {
            let body = lines.by_ref().take_while(|line| line.trim() != "```");
            let body: String = body.flat_map(|line| [line, "\n"]).collect();
            blocks.extend((opened == language).then_some(body));
        }
    }
    blocks
}

fn commands_to_run(page: &str) -> String {
    let installs = |line: &str| NOT_RUN.iter().any(|start| line.trim().starts_with(start));
    fenced_blocks(page, "sh").into_iter().filter(|block| !block.lines().any(installs)).collect()
}

/// Runs a page's commands in order, in a fresh folder that holds only `examples/`.
fn run_page(page: &str) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    let mut copy = Command::new("sh");
    copy.args(["-c", r#"tar -c --exclude target --exclude generated examples | tar -xC "$0""#]);
    finish(copy.arg(folder.path()).current_dir(project())).ok();

    let mut bash = with_own_cache("bash");
    bash.args(["-euxo", "pipefail", "-c", &commands_to_run(page)]).current_dir(&folder);
    bash.env("PATH", path_with_lrugen());
    finish(&mut bash)
}

#[test]
fn every_command_in_the_docs_works() {
    let mut failures = String::new();
    for page in pages() {
        let Outcome { status, stderr, .. } = run_page(&fs::read_to_string(&page).unwrap());
        if status != 0 {
            failures += &format!("{} ended with status {status}:\n{stderr}\n", page.display());
        }
    }
    assert!(failures.is_empty(), "{failures}");
}

#[test]
fn a_broken_command_fails_its_page() {
    let page = "```bash\nexit 7\n```\n```sh\ncargo install --path .\nexit 8\n```\n\
                ```sh\nlrugen --scheme nonsense --ways 4 | cat\nlrugen list\n```\n";
    run_page(page).fails(2, "there is no scheme `nonsense`");
}

fn has_heading(page: &Path, anchor: &str) -> bool {
    let slug = |heading: &str| {
        let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        words.replace(|c: char| !c.is_alphanumeric() && !"-_".contains(c), "")
    };
    let text = fs::read_to_string(page).unwrap();
    text.lines().any(|line| line.starts_with('#') && slug(line) == anchor)
}

#[test]
fn every_link_to_a_file_leads_somewhere() {
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        for link in text.split("](").skip(1).filter_map(|rest| rest.split(')').next()) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let folder = page.parent().unwrap_or(Path::new(""));
            let target = if file.is_empty() { page.clone() } else { folder.join(file) };
            let exists = || target.exists() && (anchor.is_empty() || has_heading(&target, anchor));
            assert!(link.contains("://") || exists(), "{} links to {link}", page.display());
        }
    }
}
