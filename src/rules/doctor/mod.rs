//! The rights of the database user, from the lines of `SHOW GRANTS`.

/// The rights that the resource needs. MariaDB does not check `REFERENCES`.
const NEEDED: [&str; 7] = ["SELECT", "INSERT", "UPDATE", "DELETE", "CREATE", "ALTER", "REFERENCES"];

pub fn missing_rights(lines: &[String], database: &str, is_mariadb: bool) -> Vec<&'static str> {
    let granted: Vec<_> =
        lines.iter().filter_map(|line| rights_on(line, database)).flat_map(|rights| rights.split(", ")).collect();
    let needed = NEEDED.into_iter().filter(|right| !(is_mariadb && *right == "REFERENCES"));
    needed.filter(|right| !granted.contains(right) && !granted.contains(&"ALL PRIVILEGES")).collect()
}

/// The rights that a line grants on all of `database`.
fn rights_on<'a>(line: &'a str, database: &str) -> Option<&'a str> {
    let (rights, rest) = line.strip_prefix("GRANT ")?.split_once(" ON ")?;
    let pattern = rest.split_once(" TO ")?.0.strip_suffix(".*")?.trim_matches(['`', '"']);
    (pattern == "*" || is_like(database.as_bytes(), pattern.as_bytes())).then_some(rights)
}

/// Matches as SQL's `LIKE` does, because the database name in a grant is such a pattern.
fn is_like(name: &[u8], pattern: &[u8]) -> bool {
    match (pattern, name) {
        ([], _) => name.is_empty(),
        ([b'%', rest @ ..], _) => (0..=name.len()).any(|skipped| is_like(&name[skipped..], rest)),
        (_, []) => false,
        ([b'_', rest @ ..], [_, name @ ..]) => is_like(name, rest),
        ([b'\\', wanted, rest @ ..] | [wanted, rest @ ..], [found, name @ ..]) => {
            wanted.eq_ignore_ascii_case(found) && is_like(name, rest)
        }
    }
}

#[cfg(test)]
mod tests;
