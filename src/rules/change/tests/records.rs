use super::*;
use crate::rules::change::{ChargeFields, DepartmentRef, WeaponFields};
use crate::rules::roster::department::DepartmentType;
use crate::rules::roster::permissions::OURS;
use crate::rules::weapons::Weapon;

fn register(serial: &str) -> Change {
    let owner = Some(CharacterId("A".into()));
    Change::RegisterWeapon(Weapon { serial: serial.into(), model: "weapon_smg".into(), owner })
}

fn flag(serial: &str, flag: &str) -> Change {
    Change::UpdateWeapon(serial.into(), WeaponFields { flag: Some(Some(flag.into())), ..WeaponFields::default() })
}

fn fine(code: &str, fine: i64) -> Change {
    Change::UpdateCharge(code.into(), ChargeFields { fine: Some(fine), ..ChargeFields::default() })
}

#[test]
fn weapons_and_charges_are_changed_field_by_field_and_need_no_department() {
    let cleared = WeaponFields { model: Some("weapon_smg".into()), owner: Some(None), flag: Some(None) };
    let reworded =
        ChargeFields { title: Some("Larceny".into()), description: Some("Any.".into()), fine: None, months: Some(0) };
    check(
        &Station { asked: DepartmentRef::Nowhere, ..Station::bare() },
        [
            (CONSOLE, register("S2"), "new Weapon 50: S2|weapon_smg|A|NULL"),
            (CONSOLE, register("S1"), "SerialTaken { serial: S1 }"),
            (CONSOLE, flag("S1", "stolen"), "Weapon 1: flag=stolen"),
            (CONSOLE, Change::UpdateWeapon("S1".into(), cleared), "Weapon 1: model=weapon_smg owner=NULL flag=NULL"),
            (CONSOLE, flag("S1", "seized"), "nothing"),
            (CONSOLE, flag("S2", "stolen"), "Gone(No weapon has the serial S2.)"),
            (CONSOLE, fine("PC-1", 0), "Charge 1: fine=0"),
            (
                CONSOLE,
                Change::UpdateCharge("PC-1".into(), reworded),
                "Charge 1: title=Larceny description=Any. months=0",
            ),
            (CONSOLE, fine("PC-1", 500), "nothing"),
            (CONSOLE, fine("PC-2", 1), "Gone(No charge has the code PC-2.)"),
        ],
    );
}

#[test]
fn a_player_needs_the_permission_and_a_law_or_judge_department_even_to_change_nothing() {
    for (change, needed) in [
        (register("S2"), "weapons.edit"),
        (flag("S1", "stolen"), "weapons.edit"),
        (flag("S1", "seized"), "weapons.edit"),
        (fine("PC-1", 1), "charges.edit"),
        (fine("PC-1", 500), "charges.edit"),
    ] {
        let plan = |kind, held: &str| {
            let mut station = Station::bare().actor(held);
            station.departments[0].kind = kind;
            station.plan("ACTOR", &change)
        };
        assert!(plan(DepartmentType::Law, needed).is_ok() && plan(DepartmentType::Judge, needed).is_ok());
        assert_eq!(outcome(plan(DepartmentType::Law, &OURS.join(" ").replace(needed, ""))), lacks(needed));
        for kind in [DepartmentType::Ems, DepartmentType::Other("fire".into())] {
            assert_eq!(outcome(plan(kind, "*")), "KeepsNoRecords");
        }
    }
}

#[test]
fn the_history_gets_the_old_value_and_the_new() {
    for (change, expected) in [
        (register("S2"), "Registered the weapon_smg S2 to A"),
        (flag("S1", "stolen"), "Changed the flag of weapon S1 from seized to stolen"),
        (fine("PC-1", 750), "Changed the fine of charge PC-1 from 500 to 750"),
    ] {
        assert_eq!(Station::bare().plan(CONSOLE, &change).unwrap().summary(), expected);
    }
}
