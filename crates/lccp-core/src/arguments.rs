//! Messages for the users of a library, who have arguments where the command has flags.

/// The flags that the readers' messages name, and their arguments.
const ARGUMENTS: [(&str, &str); 6] = [
    ("--alphabet", "alphabet"),
    ("--format", "format"),
    ("--hole", "holes"),
    ("--iupac", "iupac"),
    ("--max-input", "max_input"),
    ("--record", "record"),
];

/// The values in lower case. Any other such word after a flag goes on with the sentence.
const CHOICES: [&str; 9] = ["dna", "protein", "fasta", "fastq", "text", "ints", "bytes", "n", "Nn"];

/// The function that messages name for reading a file.
const READ: &str = "`Index::read`";

/// The language of a library's user.
#[derive(Clone, Copy)]
pub enum Language {
    /// Keyword arguments.
    Python,
    /// The fields of `lccp_read_options`, or where no file is read the arguments of a function.
    C,
}

impl Language {
    /// `message` with arguments in place of flags. Text in double quotes or backticks stays as it is,
    /// and so does `file`, the name of the input, which is empty if there is none.
    pub fn translate(self, message: &str, file: &str) -> String {
        let mut rest = message.strip_prefix(file).unwrap_or(message);
        let mut translated = String::from(&message[..message.len() - rest.len()]);
        while !rest.is_empty() {
            let flag =
                ARGUMENTS.iter().find_map(|(flag, name)| Some((rest.strip_prefix(flag)?, name)));
            if let Some((after, name)) =
                flag.filter(|(after, _)| !after.starts_with(char::is_alphabetic))
            {
                let value = value(after);
                translated += &self.argument(name, value.map(|value| value.0), !file.is_empty());
                rest = value.map_or(after, |value| value.1);
            } else {
                let (piece, after) = rest.split_at(piece_len(rest));
                translated += match self {
                    Self::Python if piece == READ => "`Index.read`",
                    Self::C if piece == READ => "`lccp_open`",
                    _ => piece,
                };
                rest = after;
            }
        }
        translated
    }

    fn argument(self, name: &str, value: Option<&str>, is_of_file: bool) -> String {
        let owner = if is_of_file { "lccp_read_options." } else { "" };
        match (self, value) {
            (Self::Python, Some(value)) => format!("{name}={value:?}"),
            (Self::Python, None) if name == "iupac" => "iupac=True".into(),
            (Self::Python, None) => format!("{name}="),
            (Self::C, Some(value)) => format!("{owner}{name} = {value:?}"),
            (Self::C, None) => format!("{owner}{name}"),
        }
    }
}

/// The value at the start of what follows a flag, and the text after it.
fn value(text: &str) -> Option<(&str, &str)> {
    let text = text.strip_prefix(' ')?;
    if let Some(quoted) = text.strip_prefix('\'') {
        return quoted.split_once('\'');
    }
    let (word, rest) = text.split_at(text.find([' ', ',', ';', ')']).unwrap_or(text.len()));
    (CHOICES.contains(&word) || !word.contains(char::is_lowercase)).then_some((word, rest))
}

/// The length of the quotation at the start of `text`, or else of its first character.
fn piece_len(text: &str) -> usize {
    let mut is_escaped = false;
    let mut is_end = |byte: &u8| {
        let was_escaped = is_escaped;
        is_escaped = !was_escaped && *byte == b'\\';
        !was_escaped && *byte == text.as_bytes()[0]
    };
    match text.as_bytes() {
        [b'\'', b'"' | b'`', b'\'', ..] => 3,
        [b'"' | b'`', rest @ ..] => rest.iter().position(&mut is_end).map_or(1, |at| at + 2),
        _ => text.ceil_char_boundary(1),
    }
}

#[cfg(test)]
mod tests {
    use super::Language::{C, Python};

    #[test]
    fn flags_become_arguments_and_the_text_of_users_stays() {
        for (message, python) in [
            ("add --hole N, or --format text", r#"add holes="N", or format="text""#),
            ("say --hole 'N?' or --hole ''", r#"say holes="N?" or holes="""#),
            ("which --hole contradicts (--max-input)", "which holes= contradicts (max_input=)"),
            (r#"◇ "a\" --hole\\" --hole X."#, r#"◇ "a\" --hole\\" holes="X.""#),
            (r#"'"' --hole, "b" `c --format`"#, r#"'"' holes=, "b" `c --format`"#),
            ("--holes `Index::read`", "--holes `Index.read`"),
        ] {
            assert_eq!(Python.translate(message, ""), python);
        }
        let translated = C.translate("a\" --hole N: say --hole N", "a\" --hole N");
        assert_eq!(translated, "a\" --hole N: say lccp_read_options.holes = \"N\"");
    }
}
