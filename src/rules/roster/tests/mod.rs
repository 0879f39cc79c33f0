mod access;
mod department;
mod permissions;
mod staff;
