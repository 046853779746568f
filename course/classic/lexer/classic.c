// atomc: --emit=tokens
0x1F 017 0 /* a comment
of two lines **/ x
void main(){}
