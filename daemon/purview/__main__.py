from purview.cli import main

main()
