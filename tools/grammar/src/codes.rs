//! The stable codes of the workbench's errors and warnings, each with its lesson.
//!
//! The flags are the command that an example's file is given to.

atomc_diagnostics::codes! {
    /// A rule is a name, an arrow (`->`, `→`, `::=` or `:`) and alternatives between bars. In a
    /// file that uses EBNF, the terminals `( ) ? * + | ; { }` must be in quotes.
    NOTATION = "E0801" "grammar-notation" with "grammar sets" => "
    -   list -> id (',' id*
    +   list -> id (',' id)*
    ";

    /// A nonterminal needs at least one rule. In a yacc file, one with `%%`, a named terminal needs
    /// a `%token`. Elsewhere a name without rules is a terminal.
    UNDEFINED = "E0802" "undefined-symbol" with "grammar sets" => "
        %%
    -   sum : sum '+' trem | term ;
    +   sum : sum '+' term | term ;
        term : 'x' ;
    ";

    /// A symbol is a terminal, which comes from the input, or a nonterminal, which has rules.
    /// `%token` and the precedence declarations make it a terminal.
    TOKEN_WITH_RULES = "E0803" "token-with-rules" with "grammar sets" => "
    -   %token id list
    +   %token id
        list -> id | list id
    ";

    /// A derivation must be able to end. If every rule of the start symbol leads to another
    /// nonterminal without end, the grammar has no sentence.
    EMPTY_LANGUAGE = "E0804" "empty-language" with "grammar sets" => "
    -   S -> S a
    +   S -> S a | b
    ";

    /// The pattern after a token's name is a regular expression between slashes. It must match at
    /// least one character, or the scanner would never move on.
    BAD_PATTERN = "E0805" "bad-pattern" with "grammar sets" => "
    -   %token num /[0-9]*/
    +   %token num /[0-9]+/
        S -> num
    ";

    /// The input is not a sentence of the grammar. A terminal is written as its quoted text, as a
    /// match of its pattern, or as its name. `atomc grammar sentences` lists some.
    REJECTED = "E0806" "not-a-sentence" with "grammar parse --input=ab" => "
    -   S -> a | b
    +   S -> a S | b
    ";

    /// A top-down parser begins a nonterminal by beginning its first symbol. If that leads back to
    /// the same nonterminal, it goes round forever without reading a token.
    LEFT_RECURSIVE = "E0807" "left-recursion" with "grammar parse --method=ll1 --input=ba" => "
    -   S -> S a | b
    +   S -> b R
    +   R -> a R | ε
    ";

    /// Some constructions grow exponentially, and some need not end at all. Each stops at a stated
    /// limit. That says nothing about the answer: it was not found, and may exist.
    LIMIT = "E0808" "workbench-limit" with "grammar transform --lr1" => "
    -   S -> S S | a
    +   S -> S a | a
    ";

    /// Braces in a rule hold equations such as `E.val = E1.val + T.val`, actions such as
    /// `print(E.val)`, and predicates such as `require n > 0, "message"`.
    EQUATION = "E0809" "equation-notation" with "grammar attributes" => "
    -   S -> num { S.val = num.val + }
    +   S -> num { S.val = num.val + 1 }
    ";

    /// An equation can use only the symbols of its own rule. A nonterminal has the attributes that
    /// some equation defines; a token has its value, `lex`, and its text, `lexeme`.
    UNKNOWN = "E0810" "unknown-attribute" with "grammar attributes" => "
    -   S -> T { S.val = T.vall }
    +   S -> T { S.val = T.val }
        T -> num { T.val = num.lex }
    ";

    /// Every rule must define each synthesised attribute of its left side, and each inherited
    /// attribute of the symbols on its right. The start symbol can inherit nothing.
    MISSING = "E0811" "missing-equation" with "grammar attributes" => "
    -   S -> a { S.n = 1 } | b
    +   S -> a { S.n = 1 } | b { S.n = 2 }
    ";

    /// An attribute of a node gets its value once. So a rule has one equation for it, no attribute
    /// is both synthesised and inherited, and those of a token come from the scanner.
    DOUBLED = "E0812" "doubled-equation" with "grammar attributes" => "
    -   S -> a { S.n = 1; S.n = 2 }
    +   S -> a { S.n = 2 }
    ";

    /// A predicate says what the rules cannot: that a name is declared, or that two types agree. An
    /// input that parses is still no sentence unless every predicate holds.
    PREDICATE = "E0813" "failed-predicate" with "grammar eval --input=0" => r#"
    -   S -> num { require num.lex > 0, "too small" }
    +   S -> num { require num.lex >= 0, "too small" }
    "#;

    /// Attributes are not declared, but their values have types, and an operator takes only some.
    /// `+` adds two numbers or joins two strings; `||` also joins a number to a string.
    CLASH = "E0814" "type-clash" with "grammar eval --input=1" => r#"
    -   S -> num { S.text = "n" + num.lex }
    +   S -> num { S.text = "n" || num.lex }
    "#;

    /// Some operations have no result: a division by zero, an integer beyond 64 bits, an index that
    /// a list or a map lacks, a global variable that has not been assigned.
    NO_VALUE = "E0815" "no-value" with "grammar eval --input=0" => "
    -   S -> num { S.val = 1 / num.lex }
    +   S -> num { S.val = if num.lex == 0 then 0 else 1 / num.lex }
    ";

    /// An attribute that needs itself, directly or through others, can never be computed. In a rule
    /// with two `E`s, plain `E` is the left side and `E1` the first one on the right.
    CIRCULAR = "E0816" "circular-attributes" with "grammar eval --input=aa" => "
    -   L -> L a { L.n = L.n + 1 } | a { L.n = 1 }
    +   L -> L1 a { L.n = L1.n + 1 } | a { L.n = 1 }
    ";

    /// A parser evaluates in one pass from left to right, so the definition must be L-attributed
    /// and the grammar fit for that parser. `atomc grammar attributes` says which methods apply;
    /// the topological one takes any definition.
    INAPPLICABLE = "E0817" "method-does-not-apply" with "grammar eval --method=lr --input=a+a" => r#"
    -   E -> { print("+") } E + a | a
    +   E -> E + a { print("+") } | a
    "#;

    /// Attributes are computed on a parse tree. An input with several trees is evaluated on each,
    /// and has a meaning only if they all agree.
    NO_ONE_MEANING = "E0818" "ambiguous-input" with "grammar eval --input=3-2-1" => "
    +   %left -
        E -> E1 - E2 { E.v = E1.v - E2.v } | num { E.v = num.lex }
    ";

    /// The rules derive the input, but the chosen parser does not find how. Where its table has a
    /// conflict it takes one action, and never goes back; `%nonassoc` takes none. `--all` follows every action.
    MISSED = "E0819" "sentence-missed" with "grammar parse --input=a<a<a" => "
    -   %nonassoc <
    +   %left <
        E -> E < E | a
    ";

    /// In one expression, letters stand for themselves. In definitions such as `INT: [0-9]+`, a word
    /// is the name of another definition, and text is quoted. The operators are `| * + ? ( )`.
    REGULAR_NOTATION = "E0820" "regular-notation" with "grammar automaton" => "
    -   IF: if
    +   IF: 'if'
    ";

    /// A lone expression must match the whole input. With definitions, the input must be a row of
    /// tokens, and that includes its spaces and line breaks.
    NOT_MATCHED = "E0821" "input-not-matched" with "grammar scan --input=1+2" => "
        INT: [0-9]+
    +   ADD: '+'
    ";

    /// An answer has lines such as `FIRST(E) = { (, id }`, `M[E, id] = E -> T R` or
    /// `ACTION[0, id] = s5`, or is a table with a row of headings. It uses the grammar's own names.
    ANSWER = "E0822" "answer-notation";

    /// A nonterminal that derives no string of terminals is in no sentence. It is dropped, with
    /// every rule that uses it. Usually its recursion lacks a way to end.
    UNPRODUCTIVE = "W0801" "unproductive-symbol" with "grammar sets" => "
        S -> a | B
    -   B -> b B
    +   B -> b B | b
    ";

    /// A nonterminal that no derivation from the start symbol meets is dropped. The start symbol is
    /// the left side of the first rule, unless `%start` names another.
    UNREACHABLE = "W0802" "unreachable-symbol" with "grammar sets" => "
    -   S -> a
    +   S -> a B
        B -> b
    ";

    /// Handouts leave much to the reader. A word may be one symbol or several, a name without rules
    /// a terminal or a typo, and `+`, `*` or a bracket a terminal or EBNF. Spaces, quotes and
    /// `%token` remove all doubt.
    DOUBTFUL = "W0803" "doubtful-notation" with "grammar sets" => "
    -   S -> aSb | ε
    +   S -> a S b | ε
    ";

    /// Where its table has two actions, a parser takes one: the shift or the earliest rule. That is
    /// right for the dangling `else`, but in general it may choose an unintended tree, or reject a
    /// sentence. `atomc grammar classify` explains each conflict.
    CONFLICTS = "W0804" "parser-with-conflicts" with "grammar parse --input=a+a" => "
    +   %left '+'
        E -> E '+' E | a
    ";

    /// A transformation keeps the sentences of the rules, but not their trees. Precedence
    /// declarations choose among trees, so they no longer mean what they did. Write one nonterminal
    /// for each level of precedence first.
    NOT_CARRIED_OVER = "W0805" "lost-in-transformation" with "grammar transform" => "
    -   %left '+'
    -   E -> E '+' E | id
    +   E -> E '+' id | id
    ";

    /// An action runs where it stands, so it should read only the symbols to its left; if not, it
    /// has to wait. A function that is not built in computes nothing: it makes a node. Any unknown
    /// attribute of a token is its value.
    DOUBTFUL_EQUATION = "W0806" "doubtful-equation" with "grammar attributes" => "
    -   S -> { print(num.lex) } num
    +   S -> num { print(num.lex) }
    ";

    /// Some sentence of the grammar has more than one parse tree, and precedence does not choose
    /// between them. Its attributes may then have more than one value.
    AMBIGUOUS = "W0807" "ambiguous-grammar" with "grammar eval --input=1+2+3" => "
    -   E -> E1 + E2 { E.v = E1.v + E2.v } | num { E.v = num.lex }
    +   E -> E1 + num { E.v = E1.v + num.lex } | num { E.v = num.lex }
    ";

    /// Some directives make bison build another parser than the workbench does, so their results
    /// can differ. Here a grammar has one start symbol, and `--method` chooses the table.
    NOT_OBEYED = "W0808" "directive-not-obeyed" with "grammar table" => "
    -   %define lr.type ielr
        %%
        s : 'a' ;
    ";
}
