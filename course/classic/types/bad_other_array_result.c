// atomc: check
int v[3];
char *h(){return v;} //~ error //~ corrected int *h(){return v;}
void main(){}
