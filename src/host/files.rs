//! Files in the resource's folder.

use super::request::{ProbeFile, ReadFile, WriteFile};
use super::{Console, Host, RequestError};
use crate::failure::{Outcome, fail};
use crate::text;

const FILE_DEADLINE_MS: i32 = 10_000;

impl Host {
    /// A file's text, however it was saved. It is `None` if there is no such file.
    pub async fn read_text(&'static self, path: &str, max_megabytes: i32) -> Outcome<Option<String>> {
        let max_bytes = max_megabytes << 20;
        let answer = self.send(ReadFile { path: path.to_owned(), max_bytes }.into(), None).await;
        let answer =
            answer.map_err(|reason| format!("{path} could not be read: {reason}. Check the file's permissions."))?;
        let Some(bytes) = answer.file else { return Ok(None) };
        // The loader stops one byte past the limit.
        if i32::try_from(bytes.len()).map_or(true, |length| length > max_bytes) {
            fail!("{path} is larger than the limit of {max_megabytes} MB. Make it smaller.");
        }
        let decoded = text::decode(&bytes);
        if let Some(code_page) = decoded.guessed_code_page.filter(|name| self.is_first_time(&format!("{path} {name}")))
        {
            Console::resource(self).warn(&format!(
                "{path} is not saved as UTF-8, so it was read as {code_page}, which is a guess. If its letters come \
                 out wrong, open it in Notepad and use Save As with the encoding UTF-8. This is said once."
            ));
        }
        Ok(Some(decoded.text))
    }

    /// The text of a file that comes with the resource.
    pub async fn read_shipped_text(&'static self, path: &'static str) -> Outcome<String> {
        let text = self.read_text(path, 2).await?;
        text.ok_or_else(|| format!("{path} is missing. Restore it from the download.").into())
    }

    pub async fn write_file(&self, path: &str, text: String) -> Result<(), RequestError> {
        self.ask_within(FILE_DEADLINE_MS, WriteFile { path: path.to_owned(), text }).await
    }

    pub async fn probe_file(&self, path: &'static str) -> Result<(), RequestError> {
        self.ask_within(FILE_DEADLINE_MS, ProbeFile { path }).await
    }
}
