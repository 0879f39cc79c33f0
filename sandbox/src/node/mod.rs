//! The Node process that runs resources' JavaScript. `node/host/channel.js` explains how the two take turns.

mod protocol;
mod services;
mod spare;

use std::cell::{Cell, RefCell};
use std::io::{BufRead, BufReader, ErrorKind, Read, Write};
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;
use std::process::{Child, Command};
use std::time::Duration;

use anyhow::{Context, Result};
use serde::Serialize;

use self::protocol::Message;
pub use self::protocol::Request;
pub use self::spare::NodeInUse;
use crate::server::Server;

const GONE: &str = "the Node process has ended";

pub struct Node {
    process: RefCell<Child>,
    messages: RefCell<BufReader<UnixStream>>,
    doorbell: UnixStream,
    rings: Cell<u64>,
    calls_in_progress: Cell<u32>,
    wants_turn: Cell<bool>,
    is_busy: Cell<bool>,
}

#[derive(Serialize)]
struct Envelope<'a> {
    rung: bool,
    #[serde(flatten)]
    request: &'a Request<'a>,
}

impl Node {
    fn start() -> Result<Self> {
        let (messages, their_messages) = UnixStream::pair()?;
        let (doorbell, their_doorbell) = UnixStream::pair()?;
        let process = Command::new(crate::node_binary())
            .arg("--expose-gc")
            .arg(crate::crate_dir().join("node/host/main.js"))
            .stdin(OwnedFd::from(their_messages))
            .stdout(OwnedFd::from(their_doorbell))
            .spawn()
            .context("cannot start Node: run `npm ci` in sandbox/node, as `cargo xtask sandbox` does")?;
        Ok(Self {
            process: RefCell::new(process),
            messages: RefCell::new(BufReader::new(messages)),
            doorbell,
            rings: Cell::new(0),
            calls_in_progress: Cell::new(0),
            wants_turn: Cell::new(false),
            is_busy: Cell::new(false),
        })
    }

    pub fn kill(&self) {
        let mut process = self.process.borrow_mut();
        let _ = process.kill();
        let _ = process.wait();
    }

    /// Whether database or file work may be in flight.
    pub fn is_busy(&self) -> bool {
        self.is_busy.get()
    }

    /// Makes a request, and serves whatever JavaScript asks for until it is answered.
    pub fn call(&self, server: &Server, request: &Request, payload: &[u8]) -> Result<Vec<u8>> {
        let is_listening = self.calls_in_progress.get() > 0 || matches!(request, Request::Turn);
        self.is_busy.set(true);
        if !is_listening {
            self.rings.set(self.rings.get() + 1);
            (&self.doorbell).write_all(&[0]).context(GONE)?;
        }
        self.send(&Envelope { rung: !is_listening, request }, payload)?;

        self.calls_in_progress.update(|count| count + 1);
        let result = loop {
            if let Some(result) = self.receive(server).transpose() {
                break result;
            }
        };
        self.calls_in_progress.update(|count| count - 1);
        result
    }

    /// Lets JavaScript run if it is waiting to, and says whether it was.
    pub fn grant_turn(&self, server: &Server) -> Result<bool> {
        let wanted = self.wants_turn.take();
        if wanted {
            self.call(server, &Request::Turn, &[])?;
        }
        Ok(wanted)
    }

    /// Waits until Node says something, or for `limit`.
    pub fn listen(&self, server: &Server, limit: Duration) -> Result<()> {
        if self.has_message_within(limit)? {
            self.receive(server)?;
        }
        Ok(())
    }

    fn has_message_within(&self, limit: Duration) -> Result<bool> {
        let mut messages = self.messages.borrow_mut();
        messages.get_ref().set_read_timeout(Some(limit.max(Duration::from_micros(1))))?;
        let outcome = messages.fill_buf().map(drop);
        messages.get_ref().set_read_timeout(None)?;
        match outcome {
            Err(error) if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted) => Ok(false),
            outcome => outcome.map(|()| true).context(GONE),
        }
    }

    /// Handles one message, and returns its payload if it is the result of a request.
    fn receive(&self, server: &Server) -> Result<Option<Vec<u8>>> {
        let (header, payload) = self.read_frame().context(GONE)?;
        match serde_json::from_slice(&header).context("Node sent a message that is not in the protocol")? {
            Message::Return => return Ok(Some(payload)),
            Message::WantTurn => self.wants_turn.set(true),
            Message::Idle { rings_answered } => self.is_busy.set(rings_answered != self.rings.get()),
            Message::Notice(notice) => services::take_notice(server, notice),
            Message::Call(call) => {
                let result = services::answer(server, call, &payload)?;
                self.send(&Envelope { rung: false, request: &Request::Return }, &result)?;
            }
        }
        Ok(None)
    }

    fn read_frame(&self) -> std::io::Result<(Vec<u8>, Vec<u8>)> {
        let mut messages = self.messages.borrow_mut();
        let mut lengths = [[0; 4]; 2];
        messages.read_exact(lengths.as_flattened_mut())?;
        let [mut header, mut payload] = lengths.map(|length| vec![0; u32::from_le_bytes(length) as usize]);
        messages.read_exact(&mut header)?;
        messages.read_exact(&mut payload)?;
        Ok((header, payload))
    }

    fn send(&self, envelope: &Envelope, payload: &[u8]) -> Result<()> {
        let header = serde_json::to_vec(envelope)?;
        let lengths = [u32::try_from(header.len())?.to_le_bytes(), u32::try_from(payload.len())?.to_le_bytes()];
        let frame = [lengths.as_flattened(), &header, payload].concat();
        self.messages.borrow_mut().get_mut().write_all(&frame).context(GONE)
    }
}

// If this process is killed instead, Node sees its sockets close and exits by itself.
impl Drop for Node {
    fn drop(&mut self) {
        self.kill();
    }
}
