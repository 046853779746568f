// atomc: check -w
char *h(){return "text";}
void main(){}
