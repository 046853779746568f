void main(){
	int i;
	i=0;
	while(i<4){
		put_i(i*i);
		i=i+1;
	}
}
