<SourceProxy name="MergeTreeStoreReader" label="Merge Tree Store Reader"
  algorithm="store_reader.StoreReader">
  <Documentation short_help="Open the trees that mtmd or write_trees stored."
    long_help="The trees of a store (.npz), as TTK's nodes and arcs.">
    Opens a store of merge trees as a multiblock of all nodes and all arcs, which every merge tree
    filter takes. To search a large store, name it in Merge Tree Nearest instead.
  </Documentation>

  <StringVectorProperty name="FileName" label="File Name" setting="store"
    command="SetFileName" number_of_elements="1" default_values="" panel_visibility="never">
    <FileListDomain name="files"/>
    <Documentation>The store.</Documentation>
  </StringVectorProperty>

  <Hints>
    <ReaderFactory extensions="npz" file_description="Merge tree stores"/>
  </Hints>
</SourceProxy>
