//! Streams files through all cores, and prints the results in input order.
//!
//! One thread reads and splits, and hands batches of items to the workers. With each batch it makes a channel for
//! the result, and the calling thread waits on these in order. The reader stops while too much is under way.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};
use std::{io, thread};

use hrg_formats::Format;
use hrg_formats::input::Item;

use crate::args::{Files, Reading};
use crate::failure::{Failure, Status, print, say};
use crate::input::{self, Fault, Origin, Unit};
use crate::progress::{Progress, Tally};

/// Batches grow until one takes about this long, so that quick items share the cost of a hand-over, and slow ones
/// still spread over the cores.
const BATCH_TIME: Duration = Duration::from_millis(1);

/// How many batches may be under way for each thread, unless they hold more text than [`TEXT_PER_THREAD`].
const BATCHES_PER_THREAD: usize = 16;
const TEXT_PER_THREAD: usize = 1 << 20;

/// What is done with each graph or sentence.
pub trait Task: Send + Sync + 'static {
    /// The format that the files are likeliest to have. `None` for sentences.
    fn format(&self) -> Option<Format>;

    /// The state of one thread.
    fn handler(&self) -> Handler<'_>;

    /// Writes what stands on standard output for one that cannot be read.
    fn malformed(&self, _origin: Origin<'_>, _fault: Fault<'_>, _out: &mut Vec<u8>) {}
}

/// Writes the output for one graph or sentence, and returns its status.
pub type Handler<'t> = Box<dyn FnMut(Unit<'_>, Origin<'_>, &mut Vec<u8>) -> Status + 't>;

struct Batch {
    file: Arc<str>,
    format: Option<Format>,
    items: Vec<Item>,
    result: Sender<Output>,
}

#[derive(Default)]
struct Output {
    text: Vec<u8>,
    /// Lines for standard error, each with the length of the text that comes before it.
    errors: Vec<(usize, String)>,
    tally: Tally,
}

impl Output {
    /// Adds a line for standard error.
    fn say(&mut self, line: String) {
        self.errors.push((self.text.len(), line));
    }
}

/// A result to wait for, and how many bytes of the files it brings us to.
type Ticket = (Receiver<Output>, u64);

/// Runs the task on every item of the files. If standard output is closed, the tally is of what was printed so far.
pub fn run(files: Files, task: impl Task) -> Result<Tally, Failure> {
    let threads = files.jobs.map_or_else(|| thread::available_parallelism().map_or(1, usize::from), usize::from);
    let progress = Progress::new(&files.inputs);
    let task = Arc::new(task);
    let batch_length = Arc::new(AtomicUsize::new(1));
    let (batches, queue) = mpsc::channel();
    let (tickets, in_order) = mpsc::channel();
    let (receipts, printed) = mpsc::channel();
    let queue = Arc::new(Mutex::new(queue));
    let no_thread = |error| format!("cannot start a thread: {error}");
    // No thread is joined after a failure: the reader may be waiting for input that never comes.
    for _ in 0..threads {
        let task = task.clone();
        let queue = queue.clone();
        let batch_length = batch_length.clone();
        let reading = files.reading.meaning();
        thread::Builder::new().spawn(move || work(&*task, &queue, &batch_length, &reading)).map_err(no_thread)?;
    }
    drop(queue);
    let feeder =
        Feeder { batches, tickets, printed, under_way: Default::default(), threads, batch_length, consumed: 0 };
    let read = move || feeder.feed(&files.inputs, &files.reading, task.format());
    let reader = thread::Builder::new().spawn(read).map_err(no_thread)?;

    let mut tally = Tally::default();
    for (result, consumed) in in_order {
        let output: Output = result.recv().map_err(|_| "a parser thread stopped before its work was done")?;
        tally.add(&output.tally);
        if !progress.around_output(!output.errors.is_empty(), || emit(&output))? {
            return Ok(Tally { cut_short: true, ..tally });
        }
        progress.update(consumed, &tally);
        let _ = receipts.send(());
    }
    reader.join().map_err(|_| "the thread that reads stopped before its work was done")?;
    Ok(tally)
}

fn emit(output: &Output) -> Result<bool, Failure> {
    let mut done = 0;
    for (length, message) in &output.errors {
        if !print(|out| out.write_all(&output.text[done..*length]))? {
            return Ok(false);
        }
        say(message);
        done = *length;
    }
    print(|out| out.write_all(&output.text[done..]))
}

fn work(task: &impl Task, queue: &Mutex<Receiver<Batch>>, batch_length: &AtomicUsize, reading: &hrg_formats::Reading) {
    let mut handle = task.handler();
    while let Some(Batch { file, format, items, result }) = queue.lock().ok().and_then(|queue| queue.recv().ok()) {
        let mut output = Output::default();
        let started = Instant::now();
        let length = items.len() as u128;
        for item in items {
            if item.size() == 0 {
                output.say(format!("warning: {file} has nothing in it, and is read as the empty graph"));
            }
            input::read(item, &file, format, reading, |origin, unit| match unit {
                Ok(unit) => {
                    unit.warnings().for_each(|warning| output.say(warning));
                    output.tally.count(handle(unit, origin, &mut output.text));
                }
                Err(fault) => {
                    task.malformed(origin, fault, &mut output.text);
                    output.say(format!("error: {file}:{}: {}", fault.place, fault.message));
                    output.tally.malformed += 1;
                }
            });
        }
        let fitting = BATCH_TIME.as_nanos() * length / started.elapsed().as_nanos().max(1);
        batch_length.store(fitting.clamp(1, 2 * length) as usize, Ordering::Relaxed);
        let _ = result.send(output);
    }
}

struct Feeder {
    batches: Sender<Batch>,
    tickets: Sender<Ticket>,
    /// A receipt for each ticket whose result has been printed.
    printed: Receiver<()>,
    /// The length of the text behind each ticket without a receipt.
    under_way: std::collections::VecDeque<usize>,
    threads: usize,
    batch_length: Arc<AtomicUsize>,
    consumed: u64,
}

impl Feeder {
    fn feed(mut self, paths: &[PathBuf], reading: &Reading, likely: Option<Format>) {
        for path in paths {
            if let Err(error) = self.feed_file(path, reading, likely) {
                let errors = vec![(0, format!("error: cannot read {}: {error}", input::file_name(path)))];
                let tally = Tally { unreadable_files: 1, ..Tally::default() };
                let _ = self.ticket(0).send(Output { text: Vec::new(), errors, tally });
            }
        }
    }

    fn feed_file(&mut self, path: &Path, reading: &Reading, likely: Option<Format>) -> io::Result<()> {
        let mut stream = input::open(path, reading, likely)?;
        let file = Arc::<str>::from(input::file_name(path));
        let format = stream.format();
        let mut items = Vec::new();
        let before = self.consumed;
        loop {
            // What has been read is sent off before more is waited for, so that a pipe gets its answers at once.
            let next = stream.next(&mut || self.send(&file, format, &mut items));
            self.consumed = before + stream.consumed();
            let more = next.map(|item| item.map(|item| items.push(item)).is_some());
            if !matches!(more, Ok(true)) || items.len() >= self.batch_length.load(Ordering::Relaxed) {
                self.send(&file, format, &mut items);
            }
            if !more? {
                return Ok(());
            }
        }
    }

    fn send(&mut self, file: &Arc<str>, format: Option<Format>, items: &mut Vec<Item>) {
        if !items.is_empty() {
            let result = self.ticket(items.iter().map(Item::size).sum());
            let _ = self.batches.send(Batch { file: file.clone(), format, items: std::mem::take(items), result });
        }
    }

    /// Waits until there is room, and takes the next place in the output.
    fn ticket(&mut self, size: usize) -> Sender<Output> {
        while self.under_way.len() >= self.threads * BATCHES_PER_THREAD
            || self.under_way.len() >= self.threads
                && self.under_way.iter().sum::<usize>() > self.threads * TEXT_PER_THREAD
        {
            let _ = self.printed.recv();
            self.under_way.pop_front();
        }
        self.under_way.push_back(size);
        let (sender, receiver) = mpsc::channel();
        let _ = self.tickets.send((receiver, self.consumed));
        sender
    }
}
