// atomc: --emit=symbols
struct Box{
	char tag;
	double w[3];
	int n;
};
struct Box one;
struct Box some[2];
void main(){}
