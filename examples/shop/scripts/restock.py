def restock(item, shelf=[]):
    shelf.append(item)
    return shelf


if __name__ == "__main__":
    print(restock("tea"))
