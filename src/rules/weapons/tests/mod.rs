mod backlog;
mod catalogue;
