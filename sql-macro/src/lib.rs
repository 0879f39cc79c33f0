//! The `sql!` macro. It is a crate of its own because only such a macro can read the names in a template.

use proc_macro::TokenStream;
use quote::{ToTokens, quote};
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Error, Expr, Ident, LitStr, Result, Token};

/// Builds an `Sql` as `format!` builds a string: `{name}` takes a variable, and `{}` the next argument. Each of them is
/// an `SqlPart`, so text becomes a value and never a part of the statement.
#[proc_macro]
pub fn sql(input: TokenStream) -> TokenStream {
    expand.parse(input).unwrap_or_else(|error| error.into_compile_error().into())
}

fn expand(input: ParseStream) -> Result<TokenStream> {
    let template: LitStr = input.parse()?;
    input.parse::<Option<Token![,]>>()?;
    let mut arguments = Punctuated::<Expr, Token![,]>::parse_terminated(input)?.into_iter();
    let mistake = |text| Error::new(template.span(), text);

    let text = template.value();
    let mut pieces = Vec::new();
    let mut parts = Vec::new();
    let mut rest = text.as_str();
    while let Some((piece, after)) = rest.split_once('{') {
        let name;
        (name, rest) = after.split_once('}').ok_or_else(|| mistake("a { is not closed"))?;
        pieces.push(piece);
        parts.push(match name {
            "" => arguments.next().ok_or_else(|| mistake("a {} has no argument"))?.into_token_stream(),
            name => Ident::new(name, template.span()).into_token_stream(),
        });
    }
    if arguments.next().is_some() {
        return Err(mistake("an argument has no {}"));
    }
    Ok(quote!(crate::sql::Sql::fill(&[#((#pieces, &(#parts))),*], #rest)).into())
}
