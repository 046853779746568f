void main(){
	int n;
	n=3;
	if(n<4)put_i(1);
	if(n<3)put_i(2);
	else put_i(3);
}
