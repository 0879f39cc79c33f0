//! Departments, their ranks and their staff, and what each of the staff may do. `change/` plans the changes to them.

pub mod access;
pub mod department;
pub mod lockout;
pub mod permissions;
pub mod staff;

#[cfg(test)]
mod tests;
