// atomc: --emit=tokens
'\' "\n"
void main(){}
