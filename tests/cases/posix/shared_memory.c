// Mappings, and both families of communication between processes.
#define _GNU_SOURCE
#include <fcntl.h>
#include <semaphore.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/msg.h>
#include <sys/sem.h>
#include <sys/shm.h>
#include <sys/wait.h>
#include <unistd.h>

union semun { int val; unsigned short *array; };
struct message { long type; char text[12]; };
struct shared { sem_t ready; char text[20]; };

int main(void) {
    int segment = shmget(IPC_PRIVATE, 100, IPC_CREAT | 0600);
    int queue = msgget(IPC_PRIVATE, IPC_CREAT | 0600);
    int set = semget(IPC_PRIVATE, 2, IPC_CREAT | 0600);
    unsigned short first[] = {0, 5}, last[2];
    semctl(set, 0, SETALL, (union semun){.array = first});

    char name[40];
    sprintf(name, "/shared%d", (int)getpid());
    int file = shm_open(name, O_CREAT | O_RDWR, 0600);
    sem_t *named = sem_open(name, O_CREAT, 0600, 0);
    shm_unlink(name);
    sem_unlink(name);
    ftruncate(file, sizeof(struct shared));
    struct shared *shared = mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    sem_init(&shared->ready, 1, 0);

    if (!fork()) {
        char *text = shmat(segment, NULL, 0);
        strcpy(text, "in a segment");
        shmdt(text);
        semop(set, &(struct sembuf){.sem_op = 2}, 1);
        msgsnd(queue, &(struct message){7, "in a queue"}, 11, 0);
        strcpy(shared->text, "in a mapping");
        sem_post(&shared->ready);
        sem_post(named);
        _exit(0);
    }
    semop(set, &(struct sembuf){.sem_op = -1}, 1);
    semctl(set, 0, GETALL, (union semun){.array = last});
    char *text = shmat(segment, NULL, SHM_RDONLY);
    printf("%s %d %d\n", text, last[0], last[1]);
    struct message message;
    long size = msgrcv(queue, &message, sizeof message.text, 0, 0);
    printf("%s %ld %ld\n", message.text, message.type, size);
    sem_wait(&shared->ready);
    printf("%s %d\n", shared->text, sem_wait(named));
    wait(NULL);
    printf("%d %d %d\n", shmdt(text), munmap(shared, sizeof *shared), sem_close(named));
    shmctl(segment, IPC_RMID, NULL);
    msgctl(queue, IPC_RMID, NULL);
    semctl(set, 0, IPC_RMID);

    // The addresses are used again.
    for (int i = 0; i < 100; i++) {
        int *numbers = mmap(NULL, 1 << 26, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        numbers[i] = numbers[9999] + i;
        if (i == 99) printf("%d\n", numbers[i]);
        munmap(numbers, 1 << 26);
    }
    char *grown = mmap(NULL, 10, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    strcpy(grown, "moved");
    grown = mremap(grown, 10, 1 << 20, MREMAP_MAYMOVE);
    printf("%s %d\n", grown, grown[1000000]);
    printf("%d\n", mmap(NULL, 10, PROT_READ, MAP_SHARED, -1, 0) == MAP_FAILED);

    char *start = sbrk(100);
    strcpy(start, "after the break");
    printf("%s %d\n", start, (int)((char *)sbrk(0) - start));
}
