// atomc: --emit=tokens
0x1F /* x */
void main(){}
