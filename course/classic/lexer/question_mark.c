// atomc: --emit=tokens
'\?'
void main(){}
