./program "$(dirname "$0")/../../record/mujs-workload.txt"
