// atomc: --emit=tokens
a
bc // commentd

	e
void main(){}