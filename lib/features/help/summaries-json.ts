/** A line for each command of the JSON module: its name, then what it does. */
export const JSON_SUMMARIES = `
json.arrappend Adds values at the end of arrays in a document
json.arrindex Finds a value's position in arrays in a document
json.arrinsert Puts values at a position of arrays in a document
json.arrlen Counts the elements of arrays in a document
json.arrpop Takes one element out of arrays in a document
json.arrtrim Keeps only a range of arrays in a document
json.clear Empties a document's containers and zeroes its numbers
json.debug Estimates the memory of a document's values
json.del Removes a document, or values from it
json.forget Does what JSON.DEL does
json.get Reads parts of a document as JSON text
json.merge Applies a merge patch to parts of a document
json.mget Reads one path from several documents
json.mset Writes to several documents, or paths, at once
json.numincrby Adds to numbers in a document
json.nummultby Multiplies numbers in a document
json.numpowby Raises numbers in a document to a power
json.objkeys Lists the names of objects in a document
json.objlen Counts the members of objects in a document
json.resp Reads parts of a document as nested replies
json.set Writes a document, or values in it
json.strappend Adds text at the end of strings in a document
json.strlen Counts the bytes of strings in a document
json.toggle Inverts booleans in a document
json.type Names the types of values in a document
`
