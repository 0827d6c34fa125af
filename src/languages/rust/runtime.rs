//! What a compiled example needs in order to talk to Runpress. It is built once for each compiler.
//!
//! Requests arrive on descriptor 3. Messages go to descriptors 4 and 5, which are copies of standard output and
//! standard error, so they keep their place among what the example prints.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::fmt::{Debug, Display};
use std::fs::File;
use std::io::{Read, Write};
use std::mem::ManuallyDrop;
use std::os::unix::io::FromRawFd;
use std::panic::{self, AssertUnwindSafe, Location};
use std::sync::Mutex;

const MAX_OBSERVATIONS: u32 = 1000;

thread_local! {
    static KEPT: RefCell<Option<String>> = const { RefCell::new(None) };
    static THREW: Cell<bool> = const { Cell::new(false) };
}

/// How often each probe has begun and ended.
static COUNTS: Mutex<BTreeMap<(u32, &str), u32>> = Mutex::new(BTreeMap::new());

fn descriptor(number: i32) -> ManuallyDrop<File> {
    // SAFETY: Runpress opens these descriptors before the process starts, and they are never closed.
    ManuallyDrop::new(unsafe { File::from_raw_fd(number) })
}

fn send(message: &str, aside: &str) {
    let mark = std::env::var("RUNPRESS_MARK").unwrap_or_default();
    let _ = std::io::stdout().flush();
    let _ = descriptor(4).write_all(format!("{mark}{message}\n").as_bytes());
    let _ = descriptor(5).write_all(format!("{mark}{aside}\n").as_bytes());
}

fn json(text: &str) -> String {
    let escape = |c: char| match c {
        '"' | '\\' | '\0'..='\x1f' => format!("\\u{:04x}", c as u32),
        _ => c.to_string(),
    };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}

fn threw() -> &'static str {
    match THREW.with(|flag| flag.replace(false)) {
        true => r#","threw":true"#,
        false => "",
    }
}

fn report(event: &'static str, probe: u32, fields: &str) {
    let mut counts = COUNTS.lock().unwrap_or_else(|error| error.into_inner());
    let count = counts.entry((probe, event)).or_default();
    if *count < MAX_OBSERVATIONS {
        *count += 1;
        let message = format!(r#"{{"event":"{event}","probe":{probe}{fields}}}"#);
        send(&message, &format!("{event} {probe}"));
    }
}

pub fn begin(probe: u32) {
    report("probe", probe, "");
}

pub fn end(probes: &[u32]) {
    // A destructor may run after the thread's own variables are gone.
    let kept = KEPT.try_with(RefCell::take).ok().flatten();
    let fields = format!(r#","shown":[{}]{}"#, json(&kept.unwrap_or_default()), threw());
    for probe in probes {
        report("value", *probe, &fields);
    }
}

pub fn keep(text: String) {
    let _ = KEPT.try_with(|kept| kept.replace(Some(text)));
}

/// Method lookup tries `&&Value`, then `&Value`, then `Value`, and takes the first whose bounds the type meets.
pub struct Value<'a, T: ?Sized>(pub &'a T);

pub trait ByDisplay {
    fn runpress_text(&self) -> String;
}

impl<T: Display + ?Sized> ByDisplay for &Value<'_, T> {
    fn runpress_text(&self) -> String {
        self.0.to_string()
    }
}

pub trait TextByDebug {
    fn runpress_text(&self) -> String;
}

impl<T: Debug + ?Sized> TextByDebug for Value<'_, T> {
    fn runpress_text(&self) -> String {
        format!("{:?}", self.0)
    }
}

pub trait ByDebug {
    fn runpress_show(&self) -> String;
}

impl<T: Debug + ?Sized> ByDebug for &Value<'_, T> {
    fn runpress_show(&self) -> String {
        format!("{:?}", self.0)
    }
}

pub trait ByName {
    fn runpress_show(&self) -> String;
}

impl<T: ?Sized> ByName for Value<'_, T> {
    fn runpress_show(&self) -> String {
        let name = std::any::type_name::<T>().replace("example::", "");
        format!("<{name}, which does not implement Debug>")
    }
}

/// Keeps a value's `Debug` text for `end` to report.
#[macro_export]
macro_rules! keep {
    ($value:expr) => {{
        #[allow(unused_imports)]
        use $crate::{ByDebug, ByName};
        $crate::keep((&&$crate::Value($value)).runpress_show());
    }};
}

/// A value in prose: its `Display` text, or else its `Debug` text.
#[macro_export]
macro_rules! text {
    ($value:expr) => {{
        #[allow(unused_imports)]
        use $crate::{ByDisplay, TextByDebug};
        (&&$crate::Value($value)).runpress_text()
    }};
}

/// The error that `?` returns from a fragment. It is not `Debug` itself, or the conversion below would overlap.
pub struct Failure(String);

impl<E: Debug> From<E> for Failure {
    #[track_caller]
    fn from(error: E) -> Self {
        Failure(format!("Error returned at {}:\n{error:?}", Location::caller()))
    }
}

pub type Ending = Result<(), Failure>;
pub const OK: Ending = Ok(());

fn conclude(ending: Ending) {
    if let Err(Failure(report)) = ending {
        eprintln!("{report}");
        THREW.with(|flag| flag.set(true));
    }
}

/// Runs statements, and goes on if they panic. The next message says so.
pub fn guard(statements: impl FnOnce() -> Ending) {
    match panic::catch_unwind(AssertUnwindSafe(statements)) {
        Ok(ending) => conclude(ending),
        Err(_) => THREW.with(|flag| flag.set(true)),
    }
}

/// Waits for a line from Runpress: the number of the function to run next.
fn request() -> usize {
    let (mut number, mut byte) = (0, [0]);
    loop {
        match descriptor(3).read_exact(&mut byte) {
            Ok(()) if byte[0] == b'\n' => return number,
            Ok(()) => number = number * 10 + usize::from(byte[0] - b'0'),
            Err(_) => std::process::exit(0),
        }
    }
}

/// Ends a fragment whose variables the next one uses.
pub fn pause() {
    send(&format!(r#"{{"event":"done","paused":true{}}}"#, threw()), "");
    request();
}

pub fn serve(units: &[fn() -> Ending]) {
    loop {
        conclude(units[request()]());
        send(&format!(r#"{{"event":"done"{}}}"#, threw()), "");
    }
}
