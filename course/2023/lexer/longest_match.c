// atomc: --emit=tokens
-5 .5 12ab
void main(){}
