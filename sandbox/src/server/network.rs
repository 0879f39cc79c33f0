//! Events between the server and its clients, under FXServer's limits on what a client may send.

use std::rc::Rc;
use std::time::Duration;

use super::{Player, Runtime, Server};

const KIB: f64 = 1024.0;

struct TokenBucket {
    per_second: f64,
    burst: f64,
    tokens: f64,
    filled_at: Duration,
}

impl TokenBucket {
    fn full(per_second: f64, burst: f64, now: Duration) -> Self {
        Self { per_second, burst, tokens: burst, filled_at: now }
    }

    fn take(&mut self, amount: f64, now: Duration) -> bool {
        let earned = now.saturating_sub(self.filled_at).as_secs_f64() * self.per_second;
        self.tokens = self.burst.min(self.tokens + earned);
        self.filled_at = now;
        let is_enough = self.tokens >= amount;
        if is_enough {
            self.tokens -= amount;
        }
        is_enough
    }
}

/// Shared by all of a client's resources.
pub struct Limits {
    events: TokenBucket,
    bytes: TokenBucket,
}

impl Limits {
    pub fn full(now: Duration) -> Self {
        Self { events: TokenBucket::full(50.0, 200.0, now), bytes: TokenBucket::full(128.0 * KIB, 384.0 * KIB, now) }
    }
}

impl Server {
    pub fn emit_to_client(&self, player: &Player, name: &str, payload: Rc<[u8]>) {
        let client = player.machine.clone();
        let name = name.to_owned();
        self.next_tick(&player.machine, move |server| server.emit(&client, &name, &payload, "net:65535"));
    }

    pub fn emit_to_server(&self, sender: &Runtime, name: String, payload: Vec<u8>) {
        let size = name.len() + payload.len();
        self.record(&sender.resource.name, |stats| {
            stats.client_events_sent += 1;
            stats.client_bytes_sent += size;
        });
        let player = sender.machine.client.and_then(|id| self.player(id));
        let Some(player) = player.filter(|player| !player.is_silent.get()) else { return };

        let now = self.clock.now();
        let mut limits = player.limits.borrow_mut();
        if !limits.events.take(1.0, now) {
            return;
        }
        let is_within_limit = limits.bytes.take(u32::try_from(size).map_or(f64::MAX, f64::from), now);
        drop(limits);

        self.next_tick(&self.machine, move |server| {
            if !server.is_connected(&player.machine) {
                return;
            }
            if is_within_limit {
                server.emit(&server.machine, &name, &payload, &format!("net:{}", player.id));
            } else {
                let reason = "Reliable network event size overflow.";
                server.print(&format!("^3Player {} was kicked: {reason}^7", player.id));
                server.disconnect(&player, reason);
            }
        });
    }
}
