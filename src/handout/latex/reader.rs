//! Steps through LaTeX source by its commands and braces.

pub struct Reader<'a> {
    pub text: &'a str,
    pub at: usize,
}

pub struct Token<'a> {
    pub start: usize,
    /// The name of a command, or a brace. An escaped brace has the name ` `.
    pub name: &'a str,
    /// The plain text just before it.
    pub prose: &'a str,
}

impl<'a> Reader<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn skip_comment(&mut self) {
        self.at += self.rest().find(['\n', '\r']).unwrap_or(self.rest().len());
    }

    /// The next one outside comments.
    pub fn token(&mut self) -> Option<Token<'a>> {
        let prose = &self.rest()[..self.rest().find(['\\', '%', '{', '}'])?];
        self.at += prose.len();
        let (start, rest) = (self.at, self.rest());
        let name = match rest.strip_prefix('\\') {
            Some(after) => {
                let letters = after.bytes().take_while(u8::is_ascii_alphabetic).count();
                let name = &after[..letters.max(after.chars().next()?.len_utf8())];
                self.at += 1 + name.len();
                if matches!(name, "{" | "}") { " " } else { name }
            }
            None if rest.starts_with('%') => {
                self.skip_comment();
                " "
            }
            None => {
                self.at += 1;
                &rest[..1]
            }
        };
        Some(Token { start, name, prose })
    }

    /// The content of a group that starts here, without its comments.
    pub fn group(&mut self, open: char, close: char) -> Option<String> {
        let inside = self.rest().trim_start().strip_prefix(open)?;
        self.at = self.text.len() - inside.len();
        let (mut content, mut depth) = (String::new(), 0);
        while let Some(character) = self.rest().chars().next() {
            self.at += character.len_utf8();
            match character {
                '%' if !content.ends_with('\\') => self.skip_comment(),
                _ if character == close && depth == 0 => break,
                _ => {
                    let is = |brace, own| i32::from(character == brace || character == own);
                    depth += is('{', open) - is('}', close);
                    content.push(character);
                }
            }
        }
        Some(content.trim().to_owned())
    }

    /// The optional argument and the required one. Beamer's overlays are passed over.
    pub fn arguments(&mut self) -> (String, String) {
        (self.options(), self.group('{', '}').unwrap_or_default())
    }

    pub fn options(&mut self) -> String {
        self.at += usize::from(self.rest().starts_with('*'));
        let mut options = String::new();
        loop {
            if let Some(group) = self.group('[', ']') {
                options = group;
            } else if !self.rest().starts_with('<') || self.group('<', '>').is_none() {
                return options;
            }
        }
    }

    /// An argument in braces, or TeX's own kind, which ends at a blank.
    pub fn word(&mut self) -> String {
        self.group('{', '}').unwrap_or_else(|| {
            let rest = self.rest().trim_start_matches([' ', '=']);
            let word = rest
                .split(|end: char| end.is_whitespace() || "\\%{}".contains(end))
                .next()
                .unwrap_or_default();
            self.at = self.text.len() - rest.len() + word.len();
            word.to_owned()
        })
    }

    /// Reads the name of a length if it is this one.
    pub fn names(&mut self, length: &str) -> bool {
        let found = [format!(r"{{\{length}}}"), format!(r"\{length}")]
            .into_iter()
            .find(|name| self.rest().starts_with(name));
        found.map(|name| self.at += name.len()).is_some()
    }

    pub fn until(&mut self, end: &str) -> Option<&'a str> {
        let Some((content, _)) = self.rest().split_once(end) else {
            self.at = self.text.len();
            return None;
        };
        self.at += content.len() + end.len();
        Some(content)
    }

    pub fn skip_inline_verbatim(&mut self) {
        self.at += usize::from(self.rest().starts_with('*'));
        self.group('[', ']');
        let Some(delimiter) = self.rest().chars().next() else { return };
        let inside = &self.rest()[delimiter.len_utf8()..];
        let end = inside.find([if delimiter == '{' { '}' } else { delimiter }, '\n', '\r']);
        self.at = self.text.len() - inside.len()
            + end.map_or(inside.len(), |end| inside.ceil_char_boundary(end + 1));
    }

    /// After `\iffalse`. One that nothing ends is only being mentioned, as in a definition.
    pub fn skip_conditional(&mut self) {
        let (start, mut depth) = (self.at, 1);
        while let Some(Token { name, .. }) = self.token() {
            match name {
                "fi" | "else" if depth == 1 => return,
                "fi" => depth -= 1,
                "iff" | "ifthenelse" | "iftoggle" | "ifbool" => {}
                _ => depth += usize::from(name.starts_with("if")),
            }
        }
        self.at = start;
    }
}
