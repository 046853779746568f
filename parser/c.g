// C as atomc parses it: the rule above each function of `parser/src/grammar`.
// Words in capitals are classes of tokens. A declarator's name may be left out in a parameter,
// and is absent in a type name. Try `atomc grammar sets parser/c.g`.

unit → item*
item → specifiers (";" | declarator (function | declarationRest)) | staticAssert | emptyItem
emptyItem → ERROR? ";"
function → oldParameters stmCompound
oldParameters → (specifiers declarator ("," declarator)* ";")*
declaration → specifiers (";" | declarator declarationRest)
declarationRest → initPart ("," declarator initPart)* ";"
initPart → ("__asm__" "(" STRING ")")? ("=" initializer)?
staticAssert → "_Static_assert" "(" exprCond ("," STRING)? ")" ";"

specifiers → (SPECIFIER | QUALIFIER | TYPEDEF_NAME | record | enumeration | typeof | alignment | atomic)+
atomic → "_Atomic" "(" typeName ")"
alignment → "_Alignas" typeOrExpr
typeof → ("typeof" | "typeof_unqual") typeOrExpr
typeOrExpr → "(" (typeName | expr) ")"

record → ("struct" | "union") (ID members? | members)
members → "{" (member | emptyItem)* "}"
member → specifiers (field ("," field)*)? ";" | staticAssert
field → declarator (":" exprCond)?
enumeration → "enum" (ID (":" typeName)? enumerators? | (":" typeName)? enumerators)
enumerators → "{" enumerator ("," enumerator)* ","? "}"
enumerator → ID ("=" exprCond)?

declarator → ("*" QUALIFIER*)* (ID | "(" declarator ")")? (arrayDecl | parameters)*
arrayDecl → "[" (QUALIFIER | "static")* (exprAssign | "*")? "]"
parameters → "(" (parameter ("," parameter)* ("," "...")? | "...")? ")" | nameList
nameList → "(" ID ("," ID)* ")"
parameter → specifiers declarator
typeName → specifiers declarator

initializer → exprAssign | initializerList
initializerList → "{" (initializerItem ("," initializerItem)* ","?)? "}"
initializerItem → (designator+ "=")? initializer
designator → "." ID | "[" exprCond endOfRange "]"
endOfRange → ("..." exprCond)?

stmCompound → "{" blockItem* "}"
blockItem → declaration | staticAssert | stm
stm → stmCompound | stmIf | stmWhile | stmDo | stmFor | stmSwitch | stmLabeled
    | stmGoto | "continue" ";" | "break" ";" | "return" expr? ";" | expr? ";"
stmIf → "if" "(" expr ")" stm ("else" stm)?
stmWhile → "while" "(" expr ")" stm
stmDo → "do" stm "while" "(" expr ")" ";"
stmFor → "for" "(" (declaration | expr? ";") expr? ";" expr? ")" stm
stmSwitch → "switch" "(" expr ")" stm
stmGoto → "goto" (ID | "*" expr) ";"
stmLabeled → label+ blockItem?
label → (ID | "case" exprCond endOfRange | "default") ":"

expr → exprAssign ("," exprAssign)*
exprAssign → exprCond (ASSIGN_OPERATOR exprAssign)?
exprCond → exprOr ("?" expr? ":" exprCond)?
exprOr → exprAnd ("||" exprAnd)*
exprAnd → exprBitOr ("&&" exprBitOr)*
exprBitOr → exprBitXor ("|" exprBitXor)*
exprBitXor → exprBitAnd ("^" exprBitAnd)*
exprBitAnd → exprEq ("&" exprEq)*
exprEq → exprRel (("==" | "!=") exprRel)*
exprRel → exprShift (("<" | "<=" | ">" | ">=") exprShift)*
exprShift → exprAdd (("<<" | ">>") exprAdd)*
exprAdd → exprMul (("+" | "-") exprMul)*
exprMul → exprCast (("*" | "/" | "%") exprCast)*
exprCast → "(" typeName ")" (exprCast | compoundLiteral) | exprUnary
exprUnary → PREFIX_OPERATOR exprCast | exprSizeof | "_Alignof" typeOrExpr | exprPostfix
    | labelAddress
labelAddress → "&&" ID
exprSizeof → "sizeof" ("(" typeName ")" compoundLiteral? | exprUnary)

exprPostfix → exprPrimary suffixes
suffixes → (index | call | selector | "++" | "--")*
index → "[" expr "]"
call → "(" (exprAssign ("," exprAssign)*)? ")"
selector → ("." | "->") ID
compoundLiteral → initializerList suffixes
exprPrimary → ID | LITERAL | "(" expr ")" | statementExpr | generic | vaArg | offsetof | sameTypes
statementExpr → "(" stmCompound ")"
generic → "_Generic" "(" exprAssign ("," association)+ ")"
association → (typeName | "default") ":" exprAssign
vaArg → "__builtin_va_arg" "(" exprAssign "," typeName ")"
offsetof → "__builtin_offsetof" "(" typeName "," ID designator* ")"
sameTypes → "__builtin_types_compatible_p" "(" typeName "," typeName ")"
