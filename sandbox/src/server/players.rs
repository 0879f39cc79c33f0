//! Players connecting and leaving.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::time::Duration;

use serde_json::json;

use super::network::Limits;
use super::{Machine, Server};

pub type PlayerId = u32;

/// From `playerJoining` to the start of the client's resources.
const LOADING_TIME: Duration = Duration::from_millis(200);

pub struct Player {
    pub id: PlayerId,
    pub name: RefCell<String>,
    /// Without its `license:` prefix.
    pub license: String,
    pub machine: Rc<Machine>,
    /// Whether what the client sends is lost.
    pub is_silent: Cell<bool>,
    pub routing_bucket: Cell<i64>,
    /// Once false, the player's ped handle names nothing.
    pub has_ped: Cell<bool>,
    /// From the meeting point, in metres.
    pub distance: Cell<f32>,
    has_loaded: Cell<bool>,
    pub(super) limits: RefCell<Limits>,
}

impl Player {
    /// FXServer adds `license:` before the identifiers that come with it, so `license2:` is never ahead of it.
    pub fn identifiers(&self) -> Vec<String> {
        vec![format!("license:{}", self.license), format!("license2:{}", self.license)]
    }

    pub fn principals(&self) -> Vec<String> {
        let by_identifier = self.identifiers().into_iter().map(|identifier| format!("identifier.{identifier}"));
        by_identifier.chain([format!("player.{}", self.id)]).collect()
    }
}

impl Server {
    pub fn player(&self, id: PlayerId) -> Option<Rc<Player>> {
        self.players.borrow().get(&id).cloned()
    }

    pub fn connected_players(&self) -> Vec<Rc<Player>> {
        self.players.borrow().values().cloned().collect()
    }

    /// A client that is still joining is told of no start or stop: it takes what is running when it loads.
    pub(super) fn loaded_clients(&self) -> Vec<Rc<Machine>> {
        let players = self.players.borrow();
        players.values().filter(|player| player.has_loaded.get()).map(|player| player.machine.clone()).collect()
    }

    /// False for a client that has left, even if another player now has its id.
    pub fn is_connected(&self, client: &Rc<Machine>) -> bool {
        client.client.and_then(|id| self.player(id)).is_some_and(|player| Rc::ptr_eq(&player.machine, client))
    }

    /// Returns the player, and how long the client will take to start its resources.
    pub fn connect(&self, id: PlayerId, name: String, license: String) -> (Rc<Player>, Duration) {
        let player = Rc::new(Player {
            id,
            name: RefCell::new(name),
            license,
            machine: Rc::new(Machine::new(Some(id))),
            is_silent: Cell::new(false),
            routing_bucket: Cell::new(0),
            has_ped: Cell::new(true),
            distance: Cell::default(),
            has_loaded: Cell::new(false),
            limits: RefCell::new(Limits::full(self.clock.now())),
        });
        self.players.borrow_mut().insert(id, player.clone());

        let joining = player.clone();
        self.schedule(&player.machine, LOADING_TIME, move |server| {
            if server.is_connected(&joining.machine) {
                joining.has_loaded.set(true);
                server.start_all_on(&joining.machine);
            }
        });
        let temporary_id = (u64::from(id) + 65536).to_string();
        self.raise(&self.machine, "playerJoining", &json!([temporary_id]), &format!("internal-net:{id}"));
        // Room for the wait for a frame, and for the frame that raises the queued events.
        let loading_time = LOADING_TIME + 3 * player.machine.tick();
        (player, loading_time)
    }

    /// The player still exists while `playerDropped` runs.
    pub fn disconnect(&self, player: &Player, reason: &str) {
        let args = json!([reason, "__cfx_internal:client", 2]);
        self.raise(&self.machine, "playerDropped", &args, &format!("internal-net:{}", player.id));
        self.players.borrow_mut().remove(&player.id);
        self.state_bags.borrow_mut().forget_player(player.id);
        self.destroy_runtimes(&player.machine, |_| true);
    }
}
