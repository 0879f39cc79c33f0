//! A world's rows, both as the journal has them and as the rules read them.

use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use super::framework::JOB;
use crate::rules::characters::FullName;
use crate::rules::roster::department::{Department, DepartmentType, Rank};
use crate::rules::roster::lockout::Lockout;
use crate::rules::roster::permissions::Permissions;
use crate::rules::roster::staff::Record;
use crate::rules::schema::ids::{CharacterId, DepartmentId, RankId, StaffId};
use crate::rules::schema::row::{Edit, RowKind, RowValues};
use crate::rules::schema::tables::{LockoutColumn, RankColumn, StaffColumn};
use crate::rules::undo::RowKey;

pub const DEPARTMENT: DepartmentId = DepartmentId(1);

#[derive(Clone, Default)]
pub struct Tables {
    pub rows: BTreeMap<RowKey, Rc<RowValues>>,
    pub free_ids: HashMap<RowKind, i64>,
    pub ranks: Rc<Vec<Rank>>,
    pub records: Vec<Record>,
    pub lockouts: Vec<Lockout>,
}

impl Tables {
    pub fn new() -> Self {
        Self { rows: [((RowKind::Department, DEPARTMENT.0), Rc::default())].into(), ..Self::default() }
    }

    pub fn write(&mut self, edits: &[Edit]) {
        for edit in edits {
            self.rows.remove(&(edit.kind, edit.id));
            self.rows.extend(edit.after.clone().map(|row| ((edit.kind, edit.id), Rc::new(row))));
            let free = self.free_ids.entry(edit.kind).or_default();
            *free = (edit.id + 1).max(*free);
        }
        if edits.iter().any(|edit| edit.kind == RowKind::Rank) {
            self.ranks = Rc::new(self.read(RowKind::Rank, rank));
        }
        self.records = self.read(RowKind::Staff, |id, row| record(id, row, &self.ranks));
        self.lockouts = self.read(RowKind::Lockout, |id, row| Lockout {
            id,
            character_id: CharacterId(row.get(LockoutColumn::CharacterId).unwrap().into()),
            account: None,
        });
    }

    fn read<T>(&self, kind: RowKind, parse: impl Fn(i64, &RowValues) -> T) -> Vec<T> {
        self.rows.range((kind, 0)..(kind, i64::MAX)).map(|((_, id), row)| parse(*id, row)).collect()
    }
}

pub fn department(is_linked: bool) -> Department {
    Department { id: DEPARTMENT, job: JOB.into(), title: String::new(), kind: DepartmentType::Law, is_linked }
}

fn rank(id: i64, row: &RowValues) -> Rank {
    Rank {
        id: RankId(id),
        department_id: DEPARTMENT,
        name: row.get(RankColumn::Name).unwrap().into(),
        priority: row.number(RankColumn::Priority).unwrap(),
        permissions: Permissions(serde_json::from_str(row.get(RankColumn::Permissions).unwrap()).unwrap()),
        grade: row.number(RankColumn::Grade),
        grade_name: row.get(RankColumn::GradeName).map(Into::into),
    }
}

fn record(id: i64, row: &RowValues, ranks: &[Rank]) -> Record {
    let text = |column| row.get(column).unwrap().to_owned();
    let name = FullName { first: text(StaffColumn::FirstName), last: text(StaffColumn::LastName) };
    let record = Record::new(StaffId(id), CharacterId(text(StaffColumn::Identifier)), name, &department(true));
    let rank_id = row.number(StaffColumn::RankId).map(RankId);
    let status = text(StaffColumn::Status).parse().unwrap();
    let callsign = row.get(StaffColumn::Callsign).map(Into::into);
    Record { status, callsign, ..record.with_rank(ranks.iter().find(|rank| Some(rank.id) == rank_id)) }
}
