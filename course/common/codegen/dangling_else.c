void main(){
	if(1)if(0)put_i(1); else put_i(2);
	if(0)if(1)put_i(3); else put_i(4);
}
