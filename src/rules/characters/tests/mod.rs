mod character;
mod visit;
