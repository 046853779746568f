// atomc: check
struct P{int x;};
struct P s;
int h(){return s;} //~ error //~ corrected int h(){return s.x;}
void main(){}
