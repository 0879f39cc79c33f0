mod amount;
mod encoding;
mod spelling;
mod words;
