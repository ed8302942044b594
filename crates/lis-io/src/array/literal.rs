//! The Python literals that a `.npy` header is written in.

/// Deeper than the records of any real array are nested.
const DEEPEST: usize = 32;

#[derive(Debug, PartialEq)]
pub(super) enum Literal {
    Text(String),
    Integer(u64),
    Boolean(bool),
    /// A tuple or a list.
    Items(Vec<Literal>),
    Dictionary(Vec<(Literal, Literal)>),
}

/// The literal that `text` consists of.
pub(super) fn parse(text: &str) -> Option<Literal> {
    let mut parser = Parser { rest: text };
    parser.literal(0).filter(|_| parser.rest.trim_matches([' ', '\n', '\r', '\0']).is_empty())
}

struct Parser<'a> {
    rest: &'a str,
}

impl Parser<'_> {
    fn eat(&mut self, token: &str) -> bool {
        self.rest = self.rest.trim_start();
        self.rest.strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    fn literal(&mut self, depth: usize) -> Option<Literal> {
        if depth > DEEPEST {
            None
        } else if self.eat("{") {
            let entry = |parser: &mut Self| {
                let key = parser.literal(depth + 1).filter(|_| parser.eat(":"))?;
                Some((key, parser.literal(depth + 1)?))
            };
            self.list("}", entry).map(Literal::Dictionary)
        } else if self.eat("(") {
            self.list(")", |parser| parser.literal(depth + 1)).map(Literal::Items)
        } else if self.eat("[") {
            self.list("]", |parser| parser.literal(depth + 1)).map(Literal::Items)
        } else if self.eat("'") {
            self.text('\'')
        } else if self.eat("\"") {
            self.text('"')
        } else if self.eat("True") {
            Some(Literal::Boolean(true))
        } else if self.eat("False") {
            Some(Literal::Boolean(false))
        } else {
            let digits = self.rest.bytes().take_while(u8::is_ascii_digit).count();
            let value = self.rest[..digits].parse().ok()?;
            // Python 2 marks long integers.
            self.rest = self.rest[digits..].trim_start_matches('L');
            Some(Literal::Integer(value))
        }
    }

    fn list<T>(&mut self, close: &str, item: impl Fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        let mut items = Vec::new();
        while !self.eat(close) {
            items.push(item(self)?);
            if !self.eat(",") {
                return self.eat(close).then_some(items);
            }
        }
        Some(items)
    }

    /// Escapes other than those of quotes and backslashes stay as they are written.
    fn text(&mut self, quote: char) -> Option<Literal> {
        let mut text = String::new();
        let mut characters = self.rest.chars();
        loop {
            match characters.next()? {
                '\\' => match characters.next()? {
                    escaped @ ('\\' | '\'' | '"') => text.push(escaped),
                    other => text.extend(['\\', other]),
                },
                character if character == quote => break,
                character => text.push(character),
            }
        }
        self.rest = characters.as_str();
        Some(Literal::Text(text))
    }
}
