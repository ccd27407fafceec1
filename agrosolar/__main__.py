from agrosolar.cli import main

main()
