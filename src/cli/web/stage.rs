//! `lrugen web stage`.

use std::path::PathBuf;

use super::lists::{self, Item};
use super::show::Show;
use crate::common::error::Result;
use crate::web::stage::{Buffer, FrameRate, Plays, Staging, Title};
use crate::web::support::log::{Log, LogOptions};

const EXAMPLES: &str = "\
Examples:
  ffprobe -v error -select_streams v:0 -show_entries packet=size -of csv=p=0 film.mp4 > film.csv
  lrugen web stage film.csv --fps 25 --rate 800k,1.5M --html stage.html
  lrugen web stage examples/web/titles/* --fps 25 --rate 600k --log examples/web/plays.csv --capacity 300kB";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// A file for each title: one frame size a line, or ffprobe's packet CSV
    #[arg(required = true)]
    frames: Vec<PathBuf>,

    /// Frames a second, such as 25, 29.97 or 30000/1001
    #[arg(long, value_name = "F")]
    fps: FrameRate,

    /// Speeds of the link in bits a second, such as 800000, 800k or 1.5M
    #[arg(long, required = true, value_delimiter = ',', value_parser = lists::bit_rates)]
    #[arg(value_name = "BITS_PER_S,..")]
    rate: Vec<Item>,

    /// How far oc may fetch ahead: a size, `unlimited` or `next-frame`
    #[arg(long, default_value = "next-frame", value_name = "BYTES")]
    buffer: Buffer,

    /// Plays of the titles, named as their files are, to replay under fir, lru and lfu
    #[arg(long, requires = "capacity", value_name = "LOG")]
    log: Option<PathBuf>,

    /// With --log: sizes of the proxy's cache
    #[arg(long, requires = "log", value_delimiter = ',', value_parser = lists::amounts)]
    #[arg(value_name = "BYTES,..")]
    capacity: Vec<Item>,

    /// With a --log that has times: also run fir in real time, with titles locked while they play
    #[arg(long, requires = "log")]
    lock: bool,

    #[command(flatten)]
    show: Show,

    #[command(flatten)]
    input: LogOptions,
}

pub(super) fn run(args: &Args) -> Result<()> {
    args.show.check(args.frames.iter().chain(&args.log).chain(args.input.tables()))?;
    let mut notes = Vec::new();
    let titles: Vec<Title> =
        args.frames.iter().map(|path| Title::read(path, &mut notes)).collect::<Result<_>>()?;
    let read_plays = |path: &PathBuf| {
        let read = if args.lock { Log::read_timed } else { Log::read };
        let log = read(path, &args.input, &mut notes)?;
        notes.push("A play needs its title's staged bytes, whatever size the log gives.".into());
        let mut plays = Plays::new(&log, &titles, lists::values(&args.capacity))?;
        plays.timing = args.lock.then(|| (log.timeline.seconds, args.fps.per_second()));
        Result::<Plays>::Ok(plays)
    };
    let plays = args.log.as_ref().map(read_plays).transpose()?;
    let rates = lists::values(&args.rate);
    let staging = Staging::new(&titles, args.fps, args.buffer, &rates, plays.as_ref());
    notes.push(staging.summary());
    args.show.findings(&staging, notes)
}
