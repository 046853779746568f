// atomc: check
int v[3];
void h(int w[]){w=v;} //~ error //~ corrected void h(int w[]){w[0]=v[0];}
void main(){}
