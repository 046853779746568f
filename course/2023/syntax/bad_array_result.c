// atomc: check
char *h(){return "text";} //~ error //~ corrected char h(){return 't';}
void main(){}
