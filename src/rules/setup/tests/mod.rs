mod bridges;
mod config;
