//! The doctor's check of the charges. It advises copying `data/charges.json` only where that loses nothing of the owner's.

use super::Doctor;
use crate::failure::Outcome;
use crate::features::migration::Inspection;
use crate::rules::Charge;
use crate::rules::penal_code::defaults::{DefaultsComparison, compare};
use crate::rules::schema::tables::CHARGES;
use crate::store::charges;
use crate::text::excerpt;

const OWN_WORK: &str = "The database's copy counts, and it has edits of yours that importing the file would undo. To \
                        change it, edit the file that mdt_exportcharges writes.";

impl Doctor<'_> {
    pub(super) async fn check_charges(&self, inspection: &Inspection, defaults: &[Charge]) -> Outcome {
        let missing = inspection.missing_charges(self.state.host, defaults).await?;
        let mut comparison = DefaultsComparison::default();
        if inspection.plan.is_usable(&CHARGES) {
            comparison = compare(defaults, charges::all(self.state.host).await?, &missing);
        }
        self.check_edits(&comparison);
        match (missing.len(), comparison.absent) {
            _ if !comparison.dropped.is_empty() => {}
            (0, 0) => self.fine(&format!("All {} default charges are there.", defaults.len())),
            (0, absent) => {
                self.fine(&format!(
                    "No default charge is missing, apart from the {absent} that were removed on purpose."
                ));
            }
            (count, _) => self.problem(&format!("{count} default charge(s) are missing. Run mdt_runmigration.")),
        }
        Ok(())
    }

    fn check_edits(&self, comparison: &DefaultsComparison) {
        let DefaultsComparison { dropped, behind, unexplained, .. } = comparison;
        let list = |codes: &[String]| excerpt(&codes.join(", "), 200);
        let note = |text: String| self.console.say(&format!("Note: {text}"));
        if !dropped.is_empty() {
            let finding = format!(
                "data/charges.json has been replaced or shortened, and the database still has {} charge(s) of the old \
                 file: {}.",
                dropped.len(),
                list(dropped)
            );
            if comparison.replace_does_harm {
                note(format!("{finding} {OWN_WORK}"));
            } else {
                self.problem(&format!(
                    "{finding} To have only the file's charges, run: mdt_importcharges charges.json --replace. To keep \
                     the old ones too, leave out --replace."
                ));
            }
        } else if !behind.is_empty() {
            let finding = format!(
                "data/charges.json has been edited since these charges were added, and the database has the old ones: {}.",
                list(behind)
            );
            if comparison.import_does_harm {
                note(format!("{finding} {OWN_WORK}"));
            } else {
                self.problem(&format!(
                    "{finding} Put the file back, or copy its charges with: mdt_importcharges charges.json"
                ));
            }
        }
        if !unexplained.is_empty() {
            note(format!(
                "these charges differ between data/charges.json and the database, whose copy counts: {}. If it is the \
                 file that you edited, see what copying it would change: mdt_importcharges charges.json --dry-run",
                list(unexplained)
            ));
        }
    }
}
