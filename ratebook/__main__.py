from ratebook.command import main

main()
