// atomc: --emit=tokens
0 7 2147483647 010
2.0 0.5 49e-1 1E3 1.25e+2
'k' ' ' '"'
"" "two words // no comment"
void main(){}
