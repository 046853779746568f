// atomc: --emit=tokens
'\\' '\'' "a\"b\\c"
void main(){}
