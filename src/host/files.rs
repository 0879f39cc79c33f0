//! Files in the resource's folder.

use super::{Answer, Effect, Host};
use crate::failure::{Outcome, fail};
use crate::text;

const WRITE_DEADLINE: i32 = 10_000;

impl Host {
    /// A file's text, however it was saved. `None` if there is no such file.
    pub async fn read_text(&self, path: &'static str, max_megabytes: i32) -> Outcome<Option<String>> {
        let max_bytes = max_megabytes << 20;
        match self.request(Effect::ReadFile { path, max_bytes }, None).await {
            // The loader stops one byte past the limit.
            Answer::Bytes(bytes) if i32::try_from(bytes.len()).map_or(true, |length| length > max_bytes) => {
                fail!("{path} is larger than the limit of {max_megabytes} MB. Restore it from the download.")
            }
            Answer::Bytes(bytes) => Ok(Some(text::decode(bytes))),
            other => match other.value() {
                Ok(()) => Ok(None),
                Err(reason) => fail!("{path} could not be read: {reason}. Check the file's permissions."),
            },
        }
    }

    /// The text of a file that comes with the resource.
    pub async fn read_shipped_text(&self, path: &'static str) -> Outcome<String> {
        let text = self.read_text(path, 2).await?;
        text.ok_or_else(|| format!("{path} is missing. Restore it from the download.").into())
    }

    pub async fn commit_file(&self, path: &'static str) -> Result<(), String> {
        self.wait_for(Effect::CommitFile { path }, WRITE_DEADLINE).await.value()
    }

    pub async fn probe_file(&self, path: &'static str) -> Result<(), String> {
        self.wait_for(Effect::ProbeFile { path }, WRITE_DEADLINE).await.value()
    }
}
