// atomc: check
int v[3];
int h(){return v;} //~ error //~ corrected int h(){return v[0];}
void main(){}
