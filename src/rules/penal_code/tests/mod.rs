mod charge;
mod data_file;
mod import;
